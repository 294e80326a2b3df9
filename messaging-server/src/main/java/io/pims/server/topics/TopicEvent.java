package io.pims.server.topics;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.wire.Delivery;
import io.pims.wire.LeaveCode;
import io.pims.wire.json.JsonDeliveries;
import org.apache.activemq.artemis.api.core.ICoreMessage;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.api.core.SimpleString;

/** An enter, update or leave for subscribers. {@code epoch} is the observer's, or the mover's. */
record TopicEvent(Delivery delivery, SelectorProperties subject, long epoch) {
  private static final String EPOCH = "epoch";
  private static final String OP = "op";
  private static final String LEAVE = "leave";
  private static final String OBSERVER = "observer";

  /** The leave that a subscriber's own server sends in place of one that has gone. */
  static TopicEvent lost(String observer, SelectorProperties seen, long epoch) {
    return new TopicEvent(new Delivery.Leave(observer, seen.id(), LeaveCode.LOST), seen, epoch);
  }

  static String observerOf(Message message) {
    return message.getStringProperty(OBSERVER);
  }

  static boolean isLeave(Message message) {
    return LEAVE.equals(message.getStringProperty(OP));
  }

  static long epochOf(Message message) {
    return message.getLongProperty(EPOCH);
  }

  /** Fills a blank message, as a JMS TextMessage. */
  void writeTo(ICoreMessage message) {
    if (delivery instanceof Delivery.Enter enter) {
      message.putStringProperty(OP, "enter").putStringProperty(OBSERVER, enter.observer());
    } else if (delivery instanceof Delivery.Leave leave) {
      message.putStringProperty(OP, LEAVE).putStringProperty(OBSERVER, leave.observer());
    } else {
      message.putStringProperty(OP, "update");
    }
    subject.writeTo(message);
    message.putLongProperty(EPOCH, epoch);
    String json = new String(JsonDeliveries.encode(delivery), UTF_8);
    message.setType(Message.TEXT_TYPE);
    message.getBodyBuffer().writeNullableSimpleString(SimpleString.of(json));
  }
}
