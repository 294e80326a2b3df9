/** PIMS beside a plain broker with one subject for each grid cell. */
@NullMarked
package io.pims.benchmarks.nats;

import org.jspecify.annotations.NullMarked;
