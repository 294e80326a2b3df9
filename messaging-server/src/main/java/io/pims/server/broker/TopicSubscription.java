package io.pims.server.broker;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.activemq.artemis.core.filter.Filter;
import org.apache.activemq.artemis.core.server.Queue;
import org.jspecify.annotations.Nullable;

/** One subscription to a topic, made at this server's broker or announced by another's. */
public final class TopicSubscription {
  /** Unique at the broker where the subscription was made. */
  final long id;

  final @Nullable Filter selector;

  /** The client's queue, or the link's if the subscription is remote. Null if it has a receiver. */
  final @Nullable Queue queue;

  /** Takes the messages of a subscription that the server itself has made. */
  final @Nullable Consumer<BrokerMessage> receiver;

  private final String topic;
  private final AtomicBoolean ended = new AtomicBoolean();

  TopicSubscription(
      long id,
      String topic,
      @Nullable Filter selector,
      @Nullable Queue queue,
      @Nullable Consumer<BrokerMessage> receiver) {
    this.id = id;
    this.topic = topic;
    this.selector = selector;
    this.queue = queue;
    this.receiver = receiver;
  }

  public String topic() {
    return topic;
  }

  public boolean isRemote() {
    return queue != null && LinkProtocol.isLink(queue);
  }

  /** Whether the subscription's selector lets the message through. */
  public boolean selects(BrokerMessage message) {
    return selector == null || selector.match(message.core);
  }

  /**
   * Identifies the queue that its messages wait in. Remote subscriptions share their link's queue.
   */
  public Object queueKey() {
    return requireNonNull(queue).getName();
  }

  /** How many messages are in its queue, including those sent but not acknowledged. */
  public long waitingMessages() {
    return queue == null ? 0 : queue.getMessageCount();
  }

  /** The encoded size of the messages in its queue. */
  public long waitingBytes() {
    return queue == null ? 0 : queue.getPersistentSize();
  }

  public boolean hasEnded() {
    return ended.get();
  }

  /** Marks the subscription as not to be published to. Returns false if it had ended already. */
  public boolean end() {
    return !ended.getAndSet(true);
  }
}
