/** The {@code pims} command and its subcommands. */
@NullMarked
package io.pims.cli;

import org.jspecify.annotations.NullMarked;
