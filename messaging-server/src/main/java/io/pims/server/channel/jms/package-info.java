/** The channel as JMS topics on the servers' linked brokers. */
@NullMarked
package io.pims.server.channel.jms;

import org.jspecify.annotations.NullMarked;
