package io.pims.server.topics;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.server.broker.Broker;
import io.pims.server.broker.BrokerMessage;
import io.pims.server.broker.TopicSubscription;
import io.pims.wire.Delivery;
import io.pims.wire.LeaveCode;
import io.pims.wire.json.JsonDeliveries;
import java.util.List;

/** An enter, update or leave for subscribers. {@code epoch} is the observer's, or the mover's. */
record TopicEvent(Delivery delivery, SelectorProperties subject, long epoch) {
  private static final String EPOCH = "epoch";
  private static final String OP = "op";
  private static final String LEAVE = "leave";
  private static final String OBSERVER = "observer";

  /** The leave that a subscriber's own server sends when the observer's server has gone. */
  static TopicEvent lost(String observer, SelectorProperties seen, long epoch) {
    return new TopicEvent(new Delivery.Leave(observer, seen.id(), LeaveCode.LOST), seen, epoch);
  }

  static String observerOf(BrokerMessage message) {
    return message.getString(OBSERVER);
  }

  static boolean isLeave(BrokerMessage message) {
    return LEAVE.equals(message.getString(OP));
  }

  static long epochOf(BrokerMessage message) {
    return message.getLong(EPOCH);
  }

  BrokerMessage toMessage(String topic) {
    var message = BrokerMessage.text(topic, new String(JsonDeliveries.encode(delivery), UTF_8));
    if (delivery instanceof Delivery.Enter enter) {
      message.put(OP, "enter").put(OBSERVER, enter.observer());
    } else if (delivery instanceof Delivery.Leave leave) {
      message.put(OP, LEAVE).put(OBSERVER, leave.observer());
    } else {
      message.put(OP, "update");
    }
    subject.writeTo(message);
    return message.put(EPOCH, epoch);
  }

  /** Sends the event straight to a subscription at this server, if its selector allows. */
  void offerTo(TopicSubscription subscription, Broker broker) {
    BrokerMessage message = toMessage(subscription.topic());
    if (subscription.selects(message)) {
      broker.send(message, List.of(subscription));
    }
  }
}
