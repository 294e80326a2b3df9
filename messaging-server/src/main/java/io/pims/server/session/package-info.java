/**
 * Clients and their objects, whatever gateway they come through: sessions, their commands, and the
 * limits on them. All on the engine's thread.
 */
@NullMarked
package io.pims.server.session;

import org.jspecify.annotations.NullMarked;
