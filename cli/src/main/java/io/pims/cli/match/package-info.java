/** {@code pims match}. */
@NullMarked
package io.pims.cli.match;

import org.jspecify.annotations.NullMarked;
