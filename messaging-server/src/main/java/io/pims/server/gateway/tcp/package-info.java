/** Port P: clients on TCP. */
@NullMarked
package io.pims.server.gateway.tcp;

import org.jspecify.annotations.NullMarked;
