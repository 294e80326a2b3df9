package io.pims.server.topics;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.core.postoffice.Binding;
import org.jspecify.annotations.Nullable;

/** What a subscriber to one object's view holds. */
final class ViewTracker implements PairTracker {
  /** A selector may let enters through and not their leaves. */
  private static final int MOST_OBJECTS = 65_536;

  private final Post post;
  private final Binding binding;
  private final String observer;
  private final Map<String, SelectorProperties> inView = new LinkedHashMap<>();

  /** The name of the bridge's session that the view comes over, or null if it is made here. */
  private @Nullable String source;

  private long epoch;

  ViewTracker(Post post, Binding binding, String observer) {
    this.post = post;
    this.binding = binding;
    this.observer = observer;
  }

  /**
   * A new source starts with the whole view, so the old one's goes first, and what a former owner
   * still says no longer counts.
   */
  @Override
  public synchronized boolean admit(Message message, @Nullable String from) {
    long claimed = TopicEvent.epochOf(message);
    if (claimed < epoch) {
      return false;
    }
    if (claimed > epoch || !Objects.equals(from, source)) {
      leaveAll();
      source = from;
      epoch = claimed;
    }
    SelectorProperties subject = SelectorProperties.readFrom(message);
    if (TopicEvent.isLeave(message)) {
      inView.remove(subject.id());
    } else if (inView.put(subject.id(), subject) == null && inView.size() > MOST_OBJECTS) {
      inView.remove(inView.keySet().iterator().next());
    }
    return true;
  }

  @Override
  public synchronized boolean lost(String bridge) {
    if (bridge.equals(source)) {
      leaveAll();
    }
    return true;
  }

  private void leaveAll() {
    inView.values().forEach(seen -> post.offer(TopicEvent.lost(observer, seen, epoch), binding));
    inView.clear();
  }
}
