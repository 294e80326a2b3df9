/** The Netty threads and listening ports of the gateways and the broker. */
@NullMarked
package io.pims.server.net;

import org.jspecify.annotations.NullMarked;
