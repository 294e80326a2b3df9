/** Reads running servers' health, roster and metrics over HTTP. */
@NullMarked
package io.pims.lab.metrics;

import org.jspecify.annotations.NullMarked;
