/** Flags that several commands share. */
@NullMarked
package io.pims.cli.options;

import org.jspecify.annotations.NullMarked;
