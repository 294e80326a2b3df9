/** Releases servers and connections when their start fails. */
@NullMarked
package io.pims.lab.lifecycle;

import org.jspecify.annotations.NullMarked;
