/** Reads a file of recorded movement: its columns, its times, and its rows in order. */
@NullMarked
package io.pims.lab.trace;

import org.jspecify.annotations.NullMarked;
