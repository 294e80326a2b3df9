/** Writes to the registry, off the engine's thread. */
@NullMarked
package io.pims.server.store;

import org.jspecify.annotations.NullMarked;
