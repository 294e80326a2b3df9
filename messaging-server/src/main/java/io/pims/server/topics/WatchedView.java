package io.pims.server.topics;

import io.pims.engine.Body;
import io.pims.engine.LeaveReason;
import io.pims.model.Situation;
import io.pims.server.session.Translation;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/** One object's view, and what its subscribers were last told of each object in it. */
final class WatchedView {
  private record Told(long revision, Situation situation) {
    Told(Body body) {
      this(body.revision(), body.situation());
    }
  }

  private final TopicPublisher publisher;
  private final IdentityHashMap<Body, Told> told = new IdentityHashMap<>(2);
  private List<Subscription> subscriptions = List.of();

  WatchedView(TopicPublisher publisher) {
    this.publisher = publisher;
  }

  void add(Subscription subscription) {
    subscriptions = ClusterSubscriptions.with(subscriptions, subscription);
  }

  boolean isDeserted() {
    subscriptions = ClusterSubscriptions.withoutEnded(subscriptions);
    return subscriptions.isEmpty();
  }

  /** Tells a newcomer alone of something that is in view already. */
  void introduce(Body observer, Body seen, Subscription newcomer) {
    told.putIfAbsent(seen, new Told(seen));
    publisher.add(Translation.enter(observer, seen), observer, seen, List.of(newcomer));
  }

  void entered(Body observer, Body seen) {
    told.put(seen, new Told(seen));
    publisher.add(Translation.enter(observer, seen), observer, seen, subscriptions);
  }

  void left(Body observer, Body seen, LeaveReason reason) {
    told.remove(seen);
    publisher.add(Translation.leave(observer, seen, reason), observer, seen, subscriptions);
  }

  void publishChanges(Body observer, Body seen) {
    Told last = told.get(seen);
    if (last == null || last.revision() == seen.revision()) {
      return;
    }
    var now = new Told(seen);
    told.put(seen, now);
    Situation before = last.situation();
    if (!now.situation().equals(before)) {
      boolean newState = !seen.state().equals(before.state());
      boolean newHeading = !Objects.equals(seen.heading(), before.heading());
      publisher.add(Translation.update(seen, newState, newHeading), observer, seen, subscriptions);
    }
  }
}
