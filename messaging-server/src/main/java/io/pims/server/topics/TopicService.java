package io.pims.server.topics;

import io.pims.engine.tick.Pipeline;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.broker.Broker;
import io.pims.wire.Limits;
import java.io.IOException;
import java.time.Duration;
import java.util.function.IntSupplier;

/** Opens the topics on a broker. It must exist before the broker has members. */
public final class TopicService implements AutoCloseable {
  private static final Duration BACKLOG_CHECK_PERIOD = Duration.ofMillis(250);

  private final TopicPublisher publisher;
  private final TopicFeed feed;

  /** {@code peers} counts the servers that the channel reaches, on any thread. */
  public TopicService(
      Broker broker, Pipeline<?> engine, IntSupplier peers, Limits limits, Metrics metrics)
      throws IOException {
    broker.createTopic(TopicNames.INTERACTIONS);
    broker.createTopic(TopicNames.POSITIONS);
    var local = new LocalSubscribers(broker, limits, metrics);
    var all = new ClusterSubscriptions(broker);
    publisher = new TopicPublisher(broker, local, metrics);
    feed = new TopicFeed(engine, all, publisher);
    metrics.gauge("topics.subscriptions", "Topic subscriptions in the cluster", all::size);
    broker.repeat(BACKLOG_CHECK_PERIOD, local::shedBacklog);
    // The CORBA channel may reach a server before the link between the two brokers is up.
    broker.openToSubscribers(
        new TopicPolicy(local, all, publisher, () -> Math.max(broker.links(), peers.getAsInt())));
  }

  /** Where the topics learn what this server's objects do. */
  public TopicFeed feed() {
    return feed;
  }

  @Override
  public void close() {
    publisher.close();
  }
}
