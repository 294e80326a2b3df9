package io.pims.server.channel.jms;

import io.pims.server.broker.Broker;
import io.pims.server.broker.TopicSubscription;
import io.pims.server.channel.Receiver;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Subscribes to the admin topic, and to the local topics of each server that is heard there. */
final class ChannelSubscriptions {
  private record Peer(long heardAtNanos, List<TopicSubscription> localTopics) {}

  private final Broker broker;
  private final String self;
  private final Receiver receiver;
  private final Map<Long, Peer> peers = new HashMap<>();

  ChannelSubscriptions(Broker broker, long self, Receiver receiver) {
    this.broker = broker;
    this.self = ChannelTopics.name(self);
    this.receiver = receiver;
  }

  /** The subscriptions end with the broker, or when their server has been silent for so long. */
  void start(Duration forgetAfter) {
    broker.subscribe(
        ChannelTopics.ADMIN,
        ChannelTopics.FROM + " <> '" + self + "'",
        message -> {
          heard(ChannelTopics.server(message.getString(ChannelTopics.FROM)));
          receiver.receive(message.bytes());
        });
    broker.repeat(forgetAfter.dividedBy(4), () -> forgetSilent(forgetAfter));
  }

  private synchronized void heard(long server) {
    Peer known = peers.get(server);
    List<TopicSubscription> localTopics =
        known != null
            ? known.localTopics()
            : List.of(subscribe(ChannelTopics.apum(server)), subscribe(ChannelTopics.pum(server)));
    peers.put(server, new Peer(System.nanoTime(), localTopics));
  }

  private synchronized void forgetSilent(Duration forgetAfter) {
    for (var all = peers.values().iterator(); all.hasNext(); ) {
      Peer peer = all.next();
      if (System.nanoTime() - peer.heardAtNanos() > forgetAfter.toNanos()) {
        peer.localTopics().forEach(broker::unsubscribe);
        all.remove();
      }
    }
  }

  private TopicSubscription subscribe(String localTopic) {
    return broker.subscribe(
        localTopic,
        ChannelTopics.TO + " = '" + self + "'",
        message -> receiver.receive(message.bytes()));
  }
}
