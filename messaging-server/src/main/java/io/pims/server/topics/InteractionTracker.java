package io.pims.server.topics;

import io.pims.server.broker.Broker;
import io.pims.server.broker.BrokerMessage;
import io.pims.server.broker.TopicSubscription;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** The pairs that other servers have entered on one subscription to the interactions. */
final class InteractionTracker implements PairTracker {
  private record Pair(String observer, String seen) {}

  private record Entry(SelectorProperties subject, long epoch, String link) {}

  private final Broker broker;
  private final TopicSubscription subscription;

  /** One permit for each pair. A server's trackers share them, as each may hold a whole cluster. */
  private final Semaphore room;

  /** The open pairs, or null once one found no room and the tracker has given up. */
  private @Nullable Map<Pair, Entry> open = new HashMap<>();

  InteractionTracker(Broker broker, TopicSubscription subscription, Semaphore room) {
    this.broker = broker;
    this.subscription = subscription;
    this.room = room;
  }

  @Override
  public synchronized boolean admit(BrokerMessage message, @Nullable String link) {
    if (open != null) {
      note(open, message, link);
    }
    return true;
  }

  @Override
  public synchronized boolean lost(String link) {
    if (open == null) {
      return false;
    }
    for (var pairs = open.entrySet().iterator(); pairs.hasNext(); ) {
      var pair = pairs.next();
      Entry entry = pair.getValue();
      if (entry.link().equals(link)) {
        TopicEvent.lost(pair.getKey().observer(), entry.subject(), entry.epoch())
            .offerTo(subscription, broker);
        pairs.remove();
        room.release();
      }
    }
    return true;
  }

  @Override
  public synchronized void close() {
    if (open != null) {
      room.release(open.size());
      open = null;
    }
  }

  private void note(Map<Pair, Entry> pairs, BrokerMessage message, @Nullable String link) {
    SelectorProperties subject = SelectorProperties.readFrom(message);
    Pair pair = new Pair(TopicEvent.observerOf(message), subject.id());
    long epoch = TopicEvent.epochOf(message);
    Entry known = pairs.get(pair);
    if (known != null && epoch < known.epoch()) {
      // A former owner's late message must not tie the pair to that owner's link.
      return;
    }
    if (link == null || TopicEvent.isLeave(message)) {
      if (pairs.remove(pair) != null) {
        room.release();
      }
    } else if (known != null || room.tryAcquire()) {
      pairs.put(pair, new Entry(subject, epoch, link));
    } else {
      close();
    }
  }
}
