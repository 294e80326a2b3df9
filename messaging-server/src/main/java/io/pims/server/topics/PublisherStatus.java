package io.pims.server.topics;

import io.pims.server.broker.Broker;
import io.pims.server.broker.BrokerMessage;
import io.pims.server.broker.TopicSubscription;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a publishing server tells a subscriber's server. The client never sees one. */
enum PublisherStatus {
  /** The sender knows of the subscription, and publishes to it from now on. */
  STARTED,
  /** The sender had to drop a message for the subscription. */
  DROPPED;

  private static final String STATUS = "pimsStatus";
  private static final String SENDER = "pimsSender";

  /** Null for an ordinary message. */
  static @Nullable PublisherStatus of(BrokerMessage message) {
    return message.has(STATUS) ? valueOf(message.getString(STATUS)) : null;
  }

  static String senderOf(BrokerMessage message) {
    return message.getString(SENDER);
  }

  void sendTo(TopicSubscription remote, Broker broker) {
    var message =
        BrokerMessage.text(remote.topic(), "").put(STATUS, name()).put(SENDER, broker.id());
    broker.send(message, List.of(remote));
  }
}
