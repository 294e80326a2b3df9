/** The Netty threads and listening ports that the gateways share. */
@NullMarked
package io.pims.server.net;

import org.jspecify.annotations.NullMarked;
