/**
 * Tracks which extents overlap while they move. Start from {@link io.pims.match.OverlapTracker} and
 * {@link io.pims.match.TiledClt}.
 */
@NullMarked
package io.pims.match;

import org.jspecify.annotations.NullMarked;
