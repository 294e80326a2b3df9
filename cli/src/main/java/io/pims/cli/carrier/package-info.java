/** The choice of what carries a command's traffic, to its servers and between them. */
@NullMarked
package io.pims.cli.carrier;

import org.jspecify.annotations.NullMarked;
