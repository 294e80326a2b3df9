package io.pims.server.broker;

import org.apache.activemq.artemis.api.core.ActiveMQBuffer;
import org.apache.activemq.artemis.api.core.ICoreMessage;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.message.impl.CoreMessage;

/** A JMS text or bytes message on a topic. Once sent, it must not be changed. */
public final class BrokerMessage {
  private static final int HEADER_BYTES = 256;
  private static final int TEXT_BYTES = 768;
  private static final byte JMS_DEFAULT_PRIORITY = 4;
  private static final byte HIGHEST_PRIORITY = 9;

  final ICoreMessage core;

  BrokerMessage(ICoreMessage core) {
    this.core = core;
  }

  /** A text message at the default priority. */
  public static BrokerMessage text(String topic, String text) {
    ICoreMessage core = blank(topic, TEXT_BYTES).setType(Message.TEXT_TYPE);
    core.setPriority(JMS_DEFAULT_PRIORITY).setTimestamp(System.currentTimeMillis());
    core.getBodyBuffer().writeNullableSimpleString(SimpleString.of(text));
    return new BrokerMessage(core);
  }

  /** A bytes message, which overtakes text messages that wait for the same link. */
  public static BrokerMessage urgentBytes(String topic, byte[] body) {
    ICoreMessage core = blank(topic, HEADER_BYTES + body.length).setType(Message.BYTES_TYPE);
    core.setPriority(HIGHEST_PRIORITY);
    core.getBodyBuffer().writeBytes(body);
    return new BrokerMessage(core);
  }

  public BrokerMessage put(String property, String value) {
    core.putStringProperty(property, value);
    return this;
  }

  public BrokerMessage put(String property, long value) {
    core.putLongProperty(property, value);
    return this;
  }

  public BrokerMessage put(String property, double value) {
    core.putDoubleProperty(property, value);
    return this;
  }

  public boolean has(String property) {
    return core.containsProperty(property);
  }

  public String getString(String property) {
    return core.getStringProperty(property);
  }

  public long getLong(String property) {
    return core.getLongProperty(property);
  }

  public double getDouble(String property) {
    return core.getDoubleProperty(property);
  }

  /** A copy of a bytes message's body. */
  public byte[] bytes() {
    ActiveMQBuffer body = core.getReadOnlyBodyBuffer();
    byte[] bytes = new byte[body.readableBytes()];
    body.readBytes(bytes);
    return bytes;
  }

  /** Artemis's API can make a message only within a client's session, so this uses its class. */
  private static ICoreMessage blank(String topic, int capacityBytes) {
    var core = new CoreMessage(0, capacityBytes);
    core.setAddress(topic).setRoutingType(RoutingType.MULTICAST);
    return core;
  }
}
