/** Where clients belong: the servers' regions, and the servers that a client can be handed to. */
@NullMarked
package io.pims.server.placement;

import org.jspecify.annotations.NullMarked;
