/** Reads a file of publishing and subscribing regions, and finds those that overlap. */
@NullMarked
package io.pims.lab.region;

import org.jspecify.annotations.NullMarked;
