/** Port P: clients whose moves and updates travel in datagrams, beside a TCP connection. */
@NullMarked
package io.pims.server.gateway.udp;

import org.jspecify.annotations.NullMarked;
