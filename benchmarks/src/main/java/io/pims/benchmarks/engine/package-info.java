/** The engine alone under the paper workload, on a virtual clock. */
@NullMarked
package io.pims.benchmarks.engine;

import org.jspecify.annotations.NullMarked;
