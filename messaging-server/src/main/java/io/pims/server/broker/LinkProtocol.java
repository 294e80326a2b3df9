package io.pims.server.broker;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.List;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.filter.Filter;
import org.apache.activemq.artemis.core.filter.impl.FilterImpl;
import org.apache.activemq.artemis.core.server.Queue;
import org.jspecify.annotations.Nullable;

/** The addresses and messages of a link between two brokers. */
final class LinkProtocol {
  /** Has one temporary queue for each broker that takes messages from this one. */
  static final SimpleString LINKS = SimpleString.of("cluster.v1.links");

  /** Where another broker announces its subscriptions. */
  static final SimpleString ANNOUNCEMENTS = SimpleString.of("cluster.v1.subscriptions");

  private static final SimpleString TARGETS = SimpleString.of("pimsTargets");
  private static final String ID = "id";
  private static final String TOPIC = "topic";
  private static final String SELECTOR = "selector";

  private LinkProtocol() {}

  /** Named after its consumer, so that a broker known under two addresses gets only one link. */
  static SimpleString queueOf(String consumingBroker) {
    return LINKS.concat('.').concat(consumingBroker);
  }

  static boolean isLink(Queue queue) {
    return queue.getAddress().equals(LINKS);
  }

  /** Fills a blank message with a subscription's present state. An ended one has no topic. */
  static Message announce(TopicSubscription subscription, Message blank) {
    blank.putLongProperty(ID, subscription.id);
    if (!subscription.hasEnded()) {
      blank.putStringProperty(TOPIC, subscription.topic());
      if (subscription.selector != null) {
        blank.putStringProperty(SimpleString.of(SELECTOR), subscription.selector.getFilterString());
      }
    }
    return blank;
  }

  static long announcedId(Message announcement) {
    return announcement.getLongProperty(ID);
  }

  /** The subscription that was announced over a link, or null if it has ended. */
  static @Nullable TopicSubscription announced(Message announcement, Queue link)
      throws ActiveMQException {
    String topic = announcement.getStringProperty(TOPIC);
    return topic == null
        ? null
        : new TopicSubscription(
            announcedId(announcement),
            topic,
            selector(announcement.getStringProperty(SELECTOR)),
            link,
            null);
  }

  /** Artemis's API has no way to evaluate a selector apart from a queue, so this uses its class. */
  static @Nullable Filter selector(@Nullable String text) throws ActiveMQException {
    return FilterImpl.createFilter(text);
  }

  /** The one copy of a message that crosses a link, however many subscriptions it is for. */
  static Message wrap(BrokerMessage message, List<TopicSubscription> targets) {
    ByteBuffer ids = ByteBuffer.allocate(Long.BYTES * targets.size());
    targets.forEach(target -> ids.putLong(target.id));
    return message.core.copy().setAddress(LINKS).putBytesProperty(TARGETS, ids.array());
  }

  /** Removes the ids of the subscriptions that a message is for. A goodbye has none. */
  static long[] takeTargets(Message wrapped) {
    ByteBuffer bytes = ByteBuffer.wrap((byte[]) requireNonNull(wrapped.removeProperty(TARGETS)));
    long[] ids = new long[bytes.remaining() / Long.BYTES];
    bytes.asLongBuffer().get(ids);
    return ids;
  }

  /**
   * Asks the consumer to close the link. At the lowest priority, it arrives after all that waits.
   */
  static Message goodbye() {
    return wrap(BrokerMessage.text("", ""), List.of()).setPriority((byte) 0);
  }
}
