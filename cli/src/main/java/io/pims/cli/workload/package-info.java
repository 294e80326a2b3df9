/** Seeded movement for experiments and benchmarks, worked out before any clock starts. */
@NullMarked
package io.pims.cli.workload;

import org.jspecify.annotations.NullMarked;
