/** Values that come from flags, {@code PIMS_*} variables or files, each with where it came from. */
@NullMarked
package io.pims.cli.settings;

import org.jspecify.annotations.NullMarked;
