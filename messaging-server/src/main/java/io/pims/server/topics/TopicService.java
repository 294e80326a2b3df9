package io.pims.server.topics;

import io.pims.engine.Engine;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.channel.jms.Broker;
import io.pims.server.session.Tap;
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
      Broker broker, Engine engine, IntSupplier peers, Limits limits, Metrics metrics)
      throws IOException {
    broker.createTopic(TopicNames.INTERACTIONS);
    broker.createTopic(TopicNames.POSITIONS);
    var post = new Post(broker.server());
    var subscribers = new LocalSubscribers(post, limits, metrics);
    publisher = new TopicPublisher(post, subscribers, metrics);
    var audience = new ClusterSubscriptions(publisher);
    feed = new TopicFeed(engine, audience, publisher);
    metrics.gauge("topics.subscriptions", "Topic subscriptions in the cluster", audience::size);
    broker.server().registerBrokerPlugin(new BrokerHooks(broker, peers, subscribers));
    broker.server().registerBrokerPlugin(audience);
    broker.repeat(BACKLOG_CHECK_PERIOD, subscribers::shedBacklog);
    broker.openToSubscribers(TopicNames::isTopic);
  }

  /** Where the topics learn what this server's objects do. */
  public Tap tap() {
    return feed;
  }

  @Override
  public void close() {
    publisher.close();
  }
}
