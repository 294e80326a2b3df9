/** Clients on a WebSocket, at {@code /ws} on port P+1. */
@NullMarked
package io.pims.server.gateway.ws;

import org.jspecify.annotations.NullMarked;
