package io.pims.server.topics;

import static java.util.Objects.requireNonNull;

import io.pims.engine.Body;
import io.pims.engine.Engine;
import io.pims.engine.LeaveReason;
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

/** Turns what this server's objects do into notices, if anyone listens. On the engine's thread. */
final class TopicFeed implements Tap {
  private final Engine engine;
  private final ClusterSubscriptions audience;
  private final TopicPublisher publisher;
  private final Map<String, WatchedView> watches = new HashMap<>();

  /** Objects last published with a state. Their next update has one too, even if it is empty. */
  private final Set<Body> withState = Collections.newSetFromMap(new WeakHashMap<>());

  /** Objects that another server took over in this tick. */
  private final Set<Body> superseded = new HashSet<>();

  TopicFeed(Engine engine, ClusterSubscriptions audience, TopicPublisher publisher) {
    this.engine = engine;
    this.audience = audience;
    this.publisher = publisher;
  }

  @Override
  public void entered(Body observer, Body seen) {
    List<Subscription> listeners = audience.interactions();
    if (!listeners.isEmpty()) {
      publisher.add(Translation.enter(observer, seen), observer, seen, listeners);
    }
    WatchedView watch = watches.get(observer.id());
    if (watch != null) {
      watch.entered(observer, seen);
    }
  }

  @Override
  public void left(Body observer, Body seen, LeaveReason reason) {
    List<Subscription> listeners = audience.interactions();
    // The pair goes on at the new owner, whose enter may be out already.
    if (!listeners.isEmpty() && !superseded.contains(observer)) {
      publisher.add(Translation.leave(observer, seen, reason), observer, seen, listeners);
    }
    WatchedView watch = watches.get(observer.id());
    if (watch != null) {
      watch.left(observer, seen, reason);
    }
  }

  @Override
  public void superseded(Body body) {
    superseded.add(body);
  }

  @Override
  public void moved(Body body) {
    List<Subscription> listeners = audience.positions();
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
    watches.values().removeIf(WatchedView::isDeserted);
    watches.forEach(
        (id, watch) -> {
          Body observer = ownObjectById.apply(id);
          if (observer != null) {
            engine.forEachSeen(observer, seen -> watch.publishChanges(observer, seen));
          }
        });
    for (Subscription newcomer; (newcomer = audience.takeNewView()) != null; ) {
      startView(newcomer, ownObjectById);
    }
    publisher.flush();
  }

  /** Every server watches, as an id doesn't say where its object lives or will live. */
  private void startView(Subscription newcomer, Function<String, @Nullable Body> ownObjectById) {
    String id = requireNonNull(TopicNames.observerOf(newcomer.binding.getAddress().toString()));
    WatchedView watch = watches.computeIfAbsent(id, unused -> new WatchedView(publisher));
    Body observer = ownObjectById.apply(id);
    if (observer != null) {
      engine.forEachSeen(observer, seen -> watch.introduce(observer, seen, newcomer));
    }
    watch.add(newcomer);
  }
}
