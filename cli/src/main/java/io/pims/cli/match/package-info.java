/** {@code pims match}: which publishing and subscribing regions of a file overlap. */
@NullMarked
package io.pims.cli.match;

import org.jspecify.annotations.NullMarked;
