/** {@code pims experiment} and its subcommands. */
@NullMarked
package io.pims.cli.experiment;

import org.jspecify.annotations.NullMarked;
