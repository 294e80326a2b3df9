/**
 * The topics that stock JMS, STOMP and AMQP clients subscribe to.
 *
 * <p>Every server knows each subscription in the cluster, and publishes to it what its own objects
 * do: {@code TopicFeed} on the engine's thread, then {@code TopicPublisher} on its own. The server
 * that the client is connected to also keeps a {@code LocalSubscriber}, which decides what enters
 * the client's queue.
 */
@NullMarked
package io.pims.server.topics;

import org.jspecify.annotations.NullMarked;
