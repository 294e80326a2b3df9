package io.pims.server.topics;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.core.postoffice.Binding;
import org.jspecify.annotations.Nullable;

/** The pairs that other servers have entered on one subscription to the interactions. */
final class InteractionTracker implements PairTracker {
  private record Pair(String observer, String seen) {}

  private record Entry(SelectorProperties subject, long epoch, String bridge) {}

  private final Post post;
  private final Binding binding;

  /** One permit for each pair. A server's ledgers share them, as each may hold a whole cluster. */
  private final Semaphore room;

  /** Null once it has lost track. */
  private @Nullable Map<Pair, Entry> open = new HashMap<>();

  InteractionTracker(Post post, Binding binding, Semaphore room) {
    this.post = post;
    this.binding = binding;
    this.room = room;
  }

  @Override
  public synchronized boolean admit(Message message, @Nullable String bridge) {
    if (open != null) {
      note(open, message, bridge);
    }
    return true;
  }

  @Override
  public synchronized boolean lost(String bridge) {
    if (open == null) {
      return false;
    }
    for (var pairs = open.entrySet().iterator(); pairs.hasNext(); ) {
      var pair = pairs.next();
      Entry entry = pair.getValue();
      if (entry.bridge().equals(bridge)) {
        post.offer(
            TopicEvent.lost(pair.getKey().observer(), entry.subject(), entry.epoch()), binding);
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

  private void note(Map<Pair, Entry> pairs, Message message, @Nullable String bridge) {
    SelectorProperties subject = SelectorProperties.readFrom(message);
    Pair pair = new Pair(TopicEvent.observerOf(message), subject.id());
    long epoch = TopicEvent.epochOf(message);
    Entry known = pairs.get(pair);
    if (known != null && epoch < known.epoch()) {
      // The pair is the new owner's, so the former one's going must not end it.
      return;
    }
    if (bridge == null || TopicEvent.isLeave(message)) {
      if (pairs.remove(pair) != null) {
        room.release();
      }
    } else if (known != null || room.tryAcquire()) {
      pairs.put(pair, new Entry(subject, epoch, bridge));
    } else {
      close();
    }
  }
}
