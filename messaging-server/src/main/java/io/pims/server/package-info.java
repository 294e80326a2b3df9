/**
 * A messaging server, to start inside any program. The packages below this one are internal, not
 * API.
 */
@NullMarked
package io.pims.server;

import org.jspecify.annotations.NullMarked;
