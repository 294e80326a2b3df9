package io.pims.server.topics;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.micrometer.core.instrument.Counter;
import io.pims.engine.Body;
import io.pims.server.admin.metrics.Metrics;
import io.pims.wire.Delivery;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.core.postoffice.Binding;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Encodes notices and hands them to the broker, on a thread of its own so that the engine never
 * waits. A subscription whose message must be dropped is ended, so that none has a hole in it.
 */
final class TopicPublisher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicPublisher.class);
  private static final long MOST_WAITING_BYTES = 64 << 20;
  private static final int BYTES_PER_NOTICE = 256;
  private static final Duration DRAIN_LIMIT = Duration.ofSeconds(1);

  private record Letter(TopicEvent notice, List<Subscription> to) {}

  private final Post post;
  private final LocalSubscribers subscribers;
  private final Counter published;
  private final Counter dropped;
  private final BridgeShare bridges = new BridgeShare();
  private final AtomicLong waitingBytes = new AtomicLong();

  /** Its tasks are bounded by {@link #waitingBytes}, and by three for each subscription. */
  private final ExecutorService thread =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          MILLISECONDS,
          new LinkedBlockingQueue<>(),
          task -> new Thread(task, "pims-topics"),
          new ThreadPoolExecutor.DiscardPolicy());

  private List<Letter> batch = new ArrayList<>();
  private long batchBytes;

  TopicPublisher(Post post, LocalSubscribers subscribers, Metrics metrics) {
    this.post = post;
    this.subscribers = subscribers;
    published = metrics.counter("topics.published", "Messages made for topic subscribers");
    dropped = metrics.counter("topics.dropped", "Topic messages that a publisher had no room for");
  }

  /**
   * On the engine's thread. All the subscriptions are to one topic, on which this server speaks for
   * {@code own}.
   */
  void add(Delivery delivery, Body own, Body subject, List<Subscription> to) {
    if (waitingBytes.get() + batchBytes > MOST_WAITING_BYTES) {
      to.forEach(this::drop);
    } else {
      batch.add(
          new Letter(new TopicEvent(delivery, SelectorProperties.of(subject), own.epoch()), to));
      batchBytes += BYTES_PER_NOTICE + subject.state().size();
    }
  }

  /** On the engine's thread. */
  void flush() {
    if (batch.isEmpty()) {
      return;
    }
    List<Letter> letters = batch;
    long bytes = batchBytes;
    batch = new ArrayList<>();
    batchBytes = 0;
    waitingBytes.addAndGet(bytes);
    later(
        () -> {
          letters.forEach(this::publish);
          waitingBytes.addAndGet(-bytes);
        });
  }

  void started(Subscription subscription) {
    if (subscription.isRemote()) {
      later(() -> post.signal(PublisherStatus.STARTED, subscription.binding));
    }
  }

  void ended(Subscription subscription) {
    later(() -> post.forgetIfUnused(subscription.binding.getAddress()));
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

  private void publish(Letter letter) {
    try {
      Message message = post.message(letter.to().get(0).binding.getAddress(), letter.notice());
      published.increment();
      List<Binding> takers = new ArrayList<>();
      for (Subscription subscription : letter.to()) {
        if (takes(subscription, message)) {
          takers.add(subscription.binding);
        }
      }
      if (!takers.isEmpty()) {
        post.send(message, takers);
      }
    } catch (RuntimeException e) {
      LOG.warn("A message for subscribers was not published", e);
      letter.to().forEach(this::drop);
    }
  }

  private boolean takes(Subscription subscription, Message message) {
    if (subscription.hasEnded() || !Post.selects(subscription.binding, message)) {
      return false;
    } else if (!subscription.isRemote()) {
      return subscribers.admit(subscription.queue(), message, null);
    } else if (bridges.awaitRoom(subscription.queue())) {
      return true;
    }
    drop(subscription);
    return false;
  }

  private void drop(Subscription subscription) {
    dropped.increment();
    if (!subscription.end()) {
      return;
    }
    if (subscription.isRemote()) {
      later(() -> post.signal(PublisherStatus.DROPPED, subscription.binding));
    } else {
      subscribers.cut(subscription.queue(), DisconnectReason.GAP);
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
