/** The two ways in which a command stops with a message and no stack trace. */
@NullMarked
package io.pims.cli.exit;

import org.jspecify.annotations.NullMarked;
