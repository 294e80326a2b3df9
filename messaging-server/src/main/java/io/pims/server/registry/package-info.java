/** Writes to the registry, off the engine's thread. */
@NullMarked
package io.pims.server.registry;

import org.jspecify.annotations.NullMarked;
