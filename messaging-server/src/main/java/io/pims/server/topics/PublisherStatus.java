package io.pims.server.topics;

import org.apache.activemq.artemis.api.core.Message;
import org.jspecify.annotations.Nullable;

/** What a publishing server tells a subscriber's server. The client never sees one. */
enum PublisherStatus {
  /** The sender knows of the subscription, and publishes to it from now on. */
  STARTED,
  /** The sender had to drop a message for the subscription. */
  DROPPED;

  private static final String KIND = "pimsSignal";
  private static final String SENDER = "pimsSender";

  static @Nullable PublisherStatus of(Message message) {
    String kind = message.getStringProperty(KIND);
    return kind == null ? null : valueOf(kind);
  }

  static String senderOf(Message message) {
    return message.getStringProperty(SENDER);
  }

  void writeTo(Message message, String sender) {
    message.putStringProperty(KIND, name()).putStringProperty(SENDER, sender);
  }
}
