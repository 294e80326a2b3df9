/**
 * Clients and their objects, whatever gateway they come through: buffers, commands and sessions.
 */
@NullMarked
package io.pims.server.session;

import org.jspecify.annotations.NullMarked;
