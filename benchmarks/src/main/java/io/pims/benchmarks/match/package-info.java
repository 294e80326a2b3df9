/** Times the matchers against their peers, and reruns their papers' experiments. */
@NullMarked
package io.pims.benchmarks.match;

import org.jspecify.annotations.NullMarked;
