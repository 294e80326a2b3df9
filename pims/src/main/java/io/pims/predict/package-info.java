/**
 * Decides when a peer must hear of an object: predicted areas, collision windows and AUBV. Internal
 * to the engine, not API.
 */
@NullMarked
package io.pims.predict;

import org.jspecify.annotations.NullMarked;
