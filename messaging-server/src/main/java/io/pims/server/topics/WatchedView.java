package io.pims.server.topics;

import io.pims.engine.Body;
import io.pims.engine.LeaveReason;
import io.pims.model.Situation;
import io.pims.server.broker.TopicSubscription;
import io.pims.server.session.Translation;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** One object's view, and what its subscribers were last told of each object in it. */
final class WatchedView {
  private record Published(long revision, Situation situation) {
    Published(Body body) {
      this(body.revision(), body.situation());
    }
  }

  private final TopicPublisher publisher;
  private final IdentityHashMap<Body, Published> told = new IdentityHashMap<>(2);
  private List<TopicSubscription> subscriptions = List.of();

  WatchedView(TopicPublisher publisher) {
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
  void introduce(Body observer, Body seen, TopicSubscription newcomer) {
    told.putIfAbsent(seen, new Published(seen));
    publisher.add(Translation.enter(observer, seen), observer, seen, List.of(newcomer));
  }

  void entered(Body observer, Body seen) {
    told.put(seen, new Published(seen));
    publisher.add(Translation.enter(observer, seen), observer, seen, subscriptions);
  }

  void left(Body observer, Body seen, LeaveReason reason) {
    told.remove(seen);
    publisher.add(Translation.leave(observer, seen, reason), observer, seen, subscriptions);
  }

  void publishChanges(Body observer, Body seen) {
    Published last = told.get(seen);
    if (last == null || last.revision() == seen.revision()) {
      return;
    }
    var now = new Published(seen);
    told.put(seen, now);
    Situation before = last.situation();
    if (!now.situation().equals(before)) {
      boolean newState = !seen.state().equals(before.state());
      boolean newHeading = !Objects.equals(seen.heading(), before.heading());
      publisher.add(Translation.update(seen, newState, newHeading), observer, seen, subscriptions);
    }
  }
}
