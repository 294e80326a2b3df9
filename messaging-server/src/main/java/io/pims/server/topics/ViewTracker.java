package io.pims.server.topics;

import io.pims.server.broker.Broker;
import io.pims.server.broker.BrokerMessage;
import io.pims.server.broker.TopicSubscription;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The objects that a subscriber to one object's view has been told are in it. */
final class ViewTracker implements PairTracker {
  /** A bound is needed because a selector may let enters through and not their leaves. */
  private static final int MOST_OBJECTS = 65_536;

  private final Broker broker;
  private final TopicSubscription subscription;
  private final String observer;
  private final Map<String, SelectorProperties> inView = new LinkedHashMap<>();

  /** The link that the view comes over, or null if this server publishes it. */
  private @Nullable String source;

  private long epoch;

  ViewTracker(Broker broker, TopicSubscription subscription, String observer) {
    this.broker = broker;
    this.subscription = subscription;
    this.observer = observer;
  }

  /**
   * A new source starts with the whole view, so the objects from the old source leave first. Late
   * messages from a former owner are refused.
   */
  @Override
  public synchronized boolean admit(BrokerMessage message, @Nullable String from) {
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
  public synchronized boolean lost(String link) {
    if (link.equals(source)) {
      leaveAll();
    }
    return true;
  }

  private void leaveAll() {
    inView
        .values()
        .forEach(seen -> TopicEvent.lost(observer, seen, epoch).offerTo(subscription, broker));
    inView.clear();
  }
}
