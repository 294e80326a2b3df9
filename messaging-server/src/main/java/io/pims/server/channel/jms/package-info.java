/** The channel as JMS topics on a cluster of embedded Artemis brokers. */
@NullMarked
package io.pims.server.channel.jms;

import org.jspecify.annotations.NullMarked;
