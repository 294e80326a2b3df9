package io.pims.server.topics;

import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.activemq.artemis.core.postoffice.Binding;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.server.cluster.RemoteQueueBinding;

/** One subscription to a topic, at this server or another, as a publisher knows it. */
final class Subscription {
  final Binding binding;
  private final AtomicBoolean ended = new AtomicBoolean();

  Subscription(Binding binding) {
    this.binding = binding;
  }

  boolean isRemote() {
    return binding instanceof RemoteQueueBinding;
  }

  /** The subscriber's own queue, or that of the bridge to its server. */
  Queue queue() {
    return (Queue) binding.getBindable();
  }

  boolean hasEnded() {
    return ended.get();
  }

  /** Returns whether this call ended it. */
  boolean end() {
    return !ended.getAndSet(true);
  }
}
