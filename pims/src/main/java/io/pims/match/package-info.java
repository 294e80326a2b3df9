/**
 * Finds which extents overlap. An {@link io.pims.match.OverlapTracker} follows them while they
 * move, and a {@link io.pims.match.RegionMatcher} matches a whole set at once.
 */
@NullMarked
package io.pims.match;

import org.jspecify.annotations.NullMarked;
