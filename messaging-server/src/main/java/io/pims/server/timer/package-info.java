/**
 * Deadlines on the engine's thread, so that nothing has to walk all clients to find the due ones.
 */
@NullMarked
package io.pims.server.timer;

import org.jspecify.annotations.NullMarked;
