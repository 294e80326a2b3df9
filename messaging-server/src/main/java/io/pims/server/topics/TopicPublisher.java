package io.pims.server.topics;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.micrometer.core.instrument.Counter;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.broker.Broker;
import io.pims.server.broker.BrokerMessage;
import io.pims.server.broker.TopicSubscription;
import io.pims.store.ObjectSample;
import io.pims.wire.Delivery;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Encodes events and hands them to the broker, on a thread of its own so that the engine never
 * waits. A subscription whose message must be dropped is ended, so that none has a hole in it.
 */
final class TopicPublisher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicPublisher.class);
  private static final long MOST_WAITING_BYTES = 64 << 20;
  private static final int BYTES_PER_EVENT = 256;
  private static final Duration DRAIN_LIMIT = Duration.ofSeconds(1);

  private record Publication(TopicEvent event, List<TopicSubscription> to) {}

  private final Broker broker;
  private final LocalSubscribers subscribers;
  private final Counter published;
  private final Counter dropped;
  private final LinkShare links = new LinkShare();
  private final AtomicLong waitingBytes = new AtomicLong();

  /** Its tasks are bounded by {@link #waitingBytes}, and by two for each subscription. */
  private final ExecutorService thread =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          MILLISECONDS,
          new LinkedBlockingQueue<>(),
          task -> new Thread(task, "pims-topics"),
          new ThreadPoolExecutor.DiscardPolicy());

  private List<Publication> batch = new ArrayList<>();
  private long batchBytes;

  TopicPublisher(Broker broker, LocalSubscribers subscribers, Metrics metrics) {
    this.broker = broker;
    this.subscribers = subscribers;
    published = metrics.counter("topics.published", "Messages made for topic subscribers");
    dropped = metrics.counter("topics.dropped", "Topic messages that a publisher had no room for");
  }

  /**
   * Adds an event to this tick's batch, on the engine's thread. All the subscriptions are to one
   * topic. The epoch is that of this server's object, the observer if there is one.
   */
  void add(Delivery delivery, long epoch, ObjectSample subject, List<TopicSubscription> to) {
    if (waitingBytes.get() + batchBytes > MOST_WAITING_BYTES) {
      to.forEach(this::drop);
    } else {
      batch.add(
          new Publication(new TopicEvent(delivery, SelectorProperties.of(subject), epoch), to));
      batchBytes += BYTES_PER_EVENT + subject.state().size();
    }
  }

  /** Hands this tick's batch to the publishing thread. On the engine's thread. */
  void flush() {
    if (batch.isEmpty()) {
      return;
    }
    List<Publication> publications = batch;
    long bytes = batchBytes;
    batch = new ArrayList<>();
    batchBytes = 0;
    waitingBytes.addAndGet(bytes);
    later(
        () -> {
          publications.forEach(this::publish);
          waitingBytes.addAndGet(-bytes);
        });
  }

  void started(TopicSubscription subscription) {
    if (subscription.isRemote()) {
      later(() -> PublisherStatus.STARTED.sendTo(subscription, broker));
    }
  }

  /** Publishes what waits, for a moment at most. */
  @Override
  public void close() {
    thread.shutdown();
    try {
      if (!thread.awaitTermination(DRAIN_LIMIT.toMillis(), MILLISECONDS)) {
        thread.shutdownNow();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void publish(Publication publication) {
    try {
      BrokerMessage message = publication.event().toMessage(publication.to().get(0).topic());
      published.increment();
      List<TopicSubscription> targets = new ArrayList<>();
      for (TopicSubscription subscription : publication.to()) {
        if (takes(subscription, message)) {
          targets.add(subscription);
        }
      }
      if (!targets.isEmpty()) {
        broker.send(message, targets);
      }
    } catch (RuntimeException e) {
      LOG.warn("A message for subscribers was not published", e);
      publication.to().forEach(this::drop);
    }
  }

  private boolean takes(TopicSubscription subscription, BrokerMessage message) {
    if (subscription.hasEnded() || !subscription.selects(message)) {
      return false;
    } else if (!subscription.isRemote()) {
      return subscribers.admit(subscription, message, null);
    } else if (links.awaitRoom(subscription)) {
      return true;
    }
    drop(subscription);
    return false;
  }

  private void drop(TopicSubscription subscription) {
    dropped.increment();
    if (!subscription.end()) {
      return;
    }
    if (subscription.isRemote()) {
      later(() -> PublisherStatus.DROPPED.sendTo(subscription, broker));
    } else {
      subscribers.disconnect(subscription, DisconnectReason.GAP);
    }
  }

  private void later(Runnable task) {
    thread.execute(
        () -> {
          try {
            task.run();
          } catch (RuntimeException e) {
            LOG.warn("The topics' thread failed at a task", e);
          }
        });
  }
}
