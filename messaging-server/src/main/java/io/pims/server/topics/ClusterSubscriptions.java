package io.pims.server.topics;

import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.postoffice.Binding;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerBindingPlugin;
import org.apache.activemq.artemis.core.transaction.Transaction;
import org.jspecify.annotations.Nullable;

/** The subscriptions of the whole cluster, which the brokers tell each other of. */
final class ClusterSubscriptions implements ActiveMQServerBindingPlugin {
  private final TopicPublisher publisher;
  private final Map<SimpleString, Subscription> byName = new ConcurrentHashMap<>();
  private final Queue<Subscription> newViews = new ConcurrentLinkedQueue<>();
  private volatile List<Subscription> interactions = List.of();
  private volatile List<Subscription> positions = List.of();

  ClusterSubscriptions(TopicPublisher publisher) {
    this.publisher = publisher;
  }

  List<Subscription> interactions() {
    return interactions;
  }

  List<Subscription> positions() {
    return positions;
  }

  /** Hands over each subscription to a view once. */
  @Nullable Subscription takeNewView() {
    return newViews.poll();
  }

  int size() {
    return byName.size();
  }

  @Override
  public synchronized void afterAddBinding(Binding binding) {
    String topic = binding.getAddress().toString();
    if (!TopicNames.isTopic(topic)) {
      return;
    }
    var subscription = new Subscription(binding);
    switch (topic) {
      case TopicNames.INTERACTIONS -> interactions = with(interactions, subscription);
      case TopicNames.POSITIONS -> positions = with(positions, subscription);
      default -> newViews.add(subscription);
    }
    byName.put(binding.getUniqueName(), subscription);
    publisher.started(subscription);
  }

  @Override
  public synchronized void afterRemoveBinding(Binding binding, Transaction tx, boolean deleteData) {
    Subscription subscription = byName.remove(binding.getUniqueName());
    if (subscription != null) {
      subscription.end();
      interactions = withoutEnded(interactions);
      positions = withoutEnded(positions);
      publisher.ended(subscription);
    }
  }

  static List<Subscription> with(List<Subscription> others, Subscription added) {
    return Stream.concat(others.stream(), Stream.of(added)).toList();
  }

  static List<Subscription> withoutEnded(List<Subscription> all) {
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).hasEnded()) {
        return all.stream().filter(subscription -> !subscription.hasEnded()).toList();
      }
    }
    return all;
  }
}
