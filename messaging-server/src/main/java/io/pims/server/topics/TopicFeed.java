package io.pims.server.topics;

import static java.util.Objects.requireNonNull;

import io.pims.engine.Body;
import io.pims.engine.Engine;
import io.pims.engine.LeaveReason;
import io.pims.server.broker.TopicSubscription;
import io.pims.server.session.Tap;
import io.pims.server.session.Translation;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns what this server's objects do into events, if anyone listens. On the engine's thread. */
final class TopicFeed implements Tap {
  private final Engine engine;
  private final ClusterSubscriptions subscriptions;
  private final TopicPublisher publisher;
  private final Map<String, WatchedView> views = new HashMap<>();

  /** Objects last published with a state. Their next update has one too, even if it is empty. */
  private final Set<Body> withState = Collections.newSetFromMap(new WeakHashMap<>());

  /** Objects that another server took over in this tick. */
  private final Set<Body> superseded = new HashSet<>();

  TopicFeed(Engine engine, ClusterSubscriptions subscriptions, TopicPublisher publisher) {
    this.engine = engine;
    this.subscriptions = subscriptions;
    this.publisher = publisher;
  }

  @Override
  public void entered(Body observer, Body seen) {
    List<TopicSubscription> listeners = subscriptions.interactions();
    if (!listeners.isEmpty()) {
      publisher.add(Translation.enter(observer, seen), observer, seen, listeners);
    }
    WatchedView view = views.get(observer.id());
    if (view != null) {
      view.entered(observer, seen);
    }
  }

  @Override
  public void left(Body observer, Body seen, LeaveReason reason) {
    List<TopicSubscription> listeners = subscriptions.interactions();
    // A handed-over observer's pair continues at the new owner, which may have published its enter.
    if (!listeners.isEmpty() && !superseded.contains(observer)) {
      publisher.add(Translation.leave(observer, seen, reason), observer, seen, listeners);
    }
    WatchedView view = views.get(observer.id());
    if (view != null) {
      view.left(observer, seen, reason);
    }
  }

  @Override
  public void superseded(Body body) {
    superseded.add(body);
  }

  @Override
  public void moved(Body body) {
    List<TopicSubscription> listeners = subscriptions.positions();
    if (!listeners.isEmpty()) {
      boolean hasState = body.state().size() > 0;
      boolean cleared = !hasState && withState.remove(body);
      if (hasState) {
        withState.add(body);
      }
      publisher.add(Translation.update(body, hasState || cleared, true), body, body, listeners);
    }
  }

  @Override
  public void afterTick(Function<String, @Nullable Body> ownObjectById) {
    superseded.clear();
    views.values().removeIf(WatchedView::hasNoSubscribers);
    views.forEach(
        (id, view) -> {
          Body observer = ownObjectById.apply(id);
          if (observer != null) {
            engine.forEachSeen(observer, seen -> view.publishChanges(observer, seen));
          }
        });
    for (TopicSubscription newcomer; (newcomer = subscriptions.takeNewView()) != null; ) {
      startView(newcomer, ownObjectById);
    }
    publisher.flush();
  }

  /** Every server keeps the view, as an id doesn't say where its object lives or will live. */
  private void startView(
      TopicSubscription newcomer, Function<String, @Nullable Body> ownObjectById) {
    String id = requireNonNull(TopicNames.observerOf(newcomer.topic()));
    WatchedView view = views.computeIfAbsent(id, unused -> new WatchedView(publisher));
    Body observer = ownObjectById.apply(id);
    if (observer != null) {
      engine.forEachSeen(observer, seen -> view.introduce(observer, seen, newcomer));
    }
    view.add(newcomer);
  }
}
