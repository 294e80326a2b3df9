package io.pims.server.broker;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All subscriptions in the cluster, by topic. Thread-safe, and reading takes no lock. */
final class SubscriptionTable {
  private final Map<String, List<TopicSubscription>> byTopic = new ConcurrentHashMap<>();
  private final Map<Long, TopicSubscription> localById = new ConcurrentHashMap<>();
  private final Consumer<TopicSubscription> onLocalChange;
  private volatile @Nullable SubscriberPolicy policy;

  /** {@code onLocalChange} is told of each local subscription that was added or removed. */
  SubscriptionTable(Consumer<TopicSubscription> onLocalChange) {
    this.onLocalChange = onLocalChange;
  }

  void open(SubscriberPolicy policy) {
    this.policy = policy;
  }

  /** Null unless the topic is open to clients. */
  @Nullable SubscriberPolicy policyOf(String topic) {
    SubscriberPolicy open = policy;
    return open != null && open.isOpen(topic) ? open : null;
  }

  void linkClosed(String link) {
    SubscriberPolicy open = policy;
    if (open != null) {
      open.linkClosed(link);
    }
  }

  List<TopicSubscription> of(String topic) {
    return byTopic.getOrDefault(topic, List.of());
  }

  Collection<TopicSubscription> local() {
    return localById.values();
  }

  @Nullable TopicSubscription local(long id) {
    return localById.get(id);
  }

  /**
   * Lists the subscription before the policy hears of it, so that it misses nothing from then on.
   */
  void add(TopicSubscription added) {
    byTopic.merge(
        added.topic(),
        List.of(added),
        (others, one) -> Stream.concat(others.stream(), one.stream()).toList());
    SubscriberPolicy open = policyOf(added.topic());
    if (open != null) {
      open.added(added);
    }
    if (!added.isRemote()) {
      localById.put(added.id, added);
      onLocalChange.accept(added);
    }
  }

  void remove(TopicSubscription removed) {
    removed.end();
    byTopic.computeIfPresent(
        removed.topic(),
        (topic, all) -> {
          List<TopicSubscription> rest =
              all.stream().filter(each -> !each.equals(removed)).toList();
          return rest.isEmpty() ? null : rest;
        });
    SubscriberPolicy open = policyOf(removed.topic());
    if (open != null) {
      open.removed(removed);
    }
    if (localById.remove(removed.id, removed)) {
      onLocalChange.accept(removed);
    }
  }
}
