/** Seeded movement for experiments and benchmarks, computed before any clock starts. */
@NullMarked
package io.pims.lab.workload;

import org.jspecify.annotations.NullMarked;
