package io.pims.server.topics;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.pims.engine.tick.Pipeline;
import io.pims.server.broker.TopicSubscription;
import io.pims.server.egress.Deliveries;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import io.pims.visibility.ViewChanges;
import io.pims.wire.Delivery;
import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntIntBiConsumer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Turns what this server's objects do into events, if anyone listens. On the engine's thread. */
public final class TopicFeed {
  private final Pipeline<?> engine;
  private final ObjectStore store;
  private final ClusterSubscriptions subscriptions;
  private final TopicPublisher publisher;
  private final Map<String, WatchedView> views = new HashMap<>();

  /**
   * By handle, the id of an object last published with a state. Its next update has one too, even
   * if that is empty.
   */
  private final Int2ObjectMap<String> withState = new Int2ObjectOpenHashMap<>();

  TopicFeed(Pipeline<?> engine, ClusterSubscriptions subscriptions, TopicPublisher publisher) {
    this.engine = engine;
    this.subscriptions = subscriptions;
    this.publisher = publisher;
    store = engine.store();
  }

  /** An object was registered, or its client sent a position, state or heading. */
  public void published(int handle) {
    List<TopicSubscription> listeners = subscriptions.positions();
    if (!listeners.isEmpty()) {
      ObjectSample object = store.sample(handle);
      boolean hasState = object.state().size() > 0;
      String before = hasState ? withState.put(handle, object.id()) : withState.remove(handle);
      int changes =
          ObjectStore.HEADING | (hasState || object.id().equals(before) ? ObjectStore.STATE : 0);
      publisher.add(Deliveries.update(object, changes), store.epoch(handle), object, listeners);
    }
  }

  /** Publishes what a tick has done. */
  public void ticked(ViewChanges changes) {
    if (!views.isEmpty() || !subscriptions.interactions().isEmpty()) {
      publishPairs(changes);
    }
    views.values().removeIf(WatchedView::hasNoSubscribers);
    views.forEach((id, view) -> forEachSeen(id, view::publishChanges));
    for (TopicSubscription newcomer; (newcomer = subscriptions.takeNewView()) != null; ) {
      startView(newcomer);
    }
    publisher.flush();
  }

  private void publishPairs(ViewChanges changes) {
    Int2LongMap formerEpochs = new Int2LongOpenHashMap();
    for (int i = 0; i < changes.size(); i++) {
      if (changes.kind(i) == ViewChanges.Kind.SUPERSEDED) {
        formerEpochs.put(changes.observer(i), changes.formerEpoch(i));
      }
    }
    for (int i = 0; i < changes.size(); i++) {
      boolean enters = changes.kind(i) == ViewChanges.Kind.ENTER;
      if (enters || changes.kind(i) == ViewChanges.Kind.LEAVE) {
        int observer = changes.observer(i);
        boolean isHandedOver =
            formerEpochs.containsKey(observer) && store.client(observer) != changes.client(i);
        long epoch = isHandedOver ? formerEpochs.get(observer) : store.epoch(observer);
        ObjectSample seen = store.sample(changes.seen(i));
        if (enters) {
          entered(store.id(observer), epoch, requireNonNullElse(changes.enteredAs(i), seen));
        } else {
          left(
              Deliveries.leave(store.id(observer), seen.id(), changes.cause(i)),
              epoch,
              seen,
              isHandedOver);
        }
      }
    }
  }

  private void entered(String observerId, long epoch, ObjectSample seen) {
    Delivery.Enter enter = Deliveries.enter(observerId, seen);
    List<TopicSubscription> listeners = subscriptions.interactions();
    if (!listeners.isEmpty()) {
      publisher.add(enter, epoch, seen, listeners);
    }
    WatchedView view = views.get(observerId);
    if (view != null) {
      view.entered(enter, epoch, seen);
    }
  }

  private void left(Delivery.Leave leave, long epoch, ObjectSample seen, boolean isHandedOver) {
    List<TopicSubscription> listeners = subscriptions.interactions();
    // A handed-over observer's pair continues at the new owner, which may have published its enter.
    if (!listeners.isEmpty() && !isHandedOver) {
      publisher.add(leave, epoch, seen, listeners);
    }
    WatchedView view = views.get(leave.observer());
    if (view != null) {
      view.left(leave, epoch, seen);
    }
  }

  /** Every server keeps the view, as an id doesn't say where its object lives or will live. */
  private void startView(TopicSubscription newcomer) {
    String id = requireNonNull(TopicNames.observerOf(newcomer.topic()));
    WatchedView view = views.computeIfAbsent(id, unused -> new WatchedView(store, publisher));
    forEachSeen(id, (observer, seen) -> view.introduce(observer, store.sample(seen), newcomer));
    view.add(newcomer);
  }

  private void forEachSeen(String observerId, IntIntBiConsumer observerAndSeen) {
    int observer = store.find(observerId);
    if (observer != ObjectStore.NONE) {
      for (int seen : engine.visibility().seenBy(observer)) {
        observerAndSeen.accept(observer, seen);
      }
    }
  }
}
