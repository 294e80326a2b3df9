/**
 * The embedded Artemis broker on port P+3, and the links that make all servers' brokers act as one.
 * No other package of the server uses Artemis.
 *
 * <p>Each broker stands alone. It connects to each other broker as an ordinary client, announces
 * its subscriptions there, and consumes one queue that holds the messages for all of them.
 * Artemis's own clustering is not used: it fixes its members at start, and never frees a bridge to
 * a dead one.
 */
@NullMarked
package io.pims.server.broker;

import org.jspecify.annotations.NullMarked;
