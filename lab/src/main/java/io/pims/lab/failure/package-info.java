/** The exceptions that a user sees as a message, with no stack trace. */
@NullMarked
package io.pims.lab.failure;

import org.jspecify.annotations.NullMarked;
