/**
 * The engine's API: add objects, move them, tick, and learn who sees whom, alone or as one of a
 * cluster.
 */
@NullMarked
package io.pims.engine;

import org.jspecify.annotations.NullMarked;
