package io.pims.server.topics;

import io.pims.server.broker.TopicSubscription;
import io.pims.server.egress.Deliveries;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import io.pims.wire.Delivery;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** One object's view, and what its subscribers were last told of each object in it. */
final class WatchedView {
  private final ObjectStore store;
  private final TopicPublisher publisher;
  private final Int2ObjectMap<ObjectSample> told = new Int2ObjectOpenHashMap<>(2);
  private List<TopicSubscription> subscriptions = List.of();

  WatchedView(ObjectStore store, TopicPublisher publisher) {
    this.store = store;
    this.publisher = publisher;
  }

  void add(TopicSubscription subscription) {
    subscriptions = Stream.concat(subscriptions.stream(), Stream.of(subscription)).toList();
  }

  boolean hasNoSubscribers() {
    if (subscriptions.stream().anyMatch(TopicSubscription::hasEnded)) {
      subscriptions = subscriptions.stream().filter(each -> !each.hasEnded()).toList();
    }
    return subscriptions.isEmpty();
  }

  /** Sends a new subscription alone the enter of an object that is in view already. */
  void introduce(int observer, ObjectSample seen, TopicSubscription newcomer) {
    told.putIfAbsent(seen.handle(), seen);
    publisher.add(
        Deliveries.enter(store.id(observer), seen), store.epoch(observer), seen, List.of(newcomer));
  }

  void entered(Delivery.Enter enter, long epoch, ObjectSample seen) {
    told.put(seen.handle(), seen);
    publisher.add(enter, epoch, seen, subscriptions);
  }

  void left(Delivery.Leave leave, long epoch, ObjectSample seen) {
    told.remove(seen.handle());
    publisher.add(leave, epoch, seen, subscriptions);
  }

  void publishChanges(int observer, int seen) {
    ObjectSample last = told.get(seen);
    if (last == null || last.revision() == store.revision(seen)) {
      return;
    }
    ObjectSample now = store.sample(seen);
    told.put(seen, now);
    if (!now.situation().equals(last.situation())) {
      int changes =
          (now.state().equals(last.state()) ? 0 : ObjectStore.STATE)
              | (Objects.equals(now.heading(), last.heading()) ? 0 : ObjectStore.HEADING);
      publisher.add(Deliveries.update(now, changes), store.epoch(observer), now, subscriptions);
    }
  }
}
