package io.pims.server.channel.jms;

import io.pims.server.channel.Channel;
import io.pims.server.channel.Receiver;
import io.pims.server.channel.SendQueue;
import io.pims.server.channel.SendQueue.Sender;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.message.impl.CoreMessage;
import org.apache.activemq.artemis.core.server.ActiveMQServer;

/** The channel as JMS topics: one for admin, and an APUM and a PUM topic for each server. */
public final class JmsChannel implements Channel {

  private static final Duration FORGET_AFTER = Duration.ofSeconds(60);

  /** Messages for subscribers cross the same bridges, at the default priority. */
  private static final byte AHEAD_OF_SUBSCRIBERS = 9;

  private static final int HEADER_BYTES = 256;

  private final long self;
  private final Broker broker;

  private final Sender admin;
  private final Sender apum;
  private final Sender pum;
  private final Subscriptions subscriptions;
  private final SendQueue sendQueue;

  private JmsChannel(long self, Broker broker, Receiver receiver, Duration forgetAfter)
      throws Exception {
    this.self = self;
    this.broker = broker;

    admin = publisher(Topics.ADMIN, Topics.FROM);
    apum = publisher(Topics.apum(self), Topics.TO);
    pum = publisher(Topics.pum(self), Topics.TO);
    subscriptions = new Subscriptions(broker, self, receiver, forgetAfter);
    subscriptions.start();

    sendQueue = new SendQueue("pims-channel");
  }

  /**
   * Opens the channel on a broker, which its owner must close after the channel.
   *
   * @param self this server's number: random, and new on every start
   */
  public static JmsChannel open(long self, Broker broker, Receiver receiver) throws IOException {
    return open(self, broker, receiver, FORGET_AFTER);
  }

  static JmsChannel open(long self, Broker broker, Receiver receiver, Duration forgetAfter)
      throws IOException {
    try {
      return new JmsChannel(self, broker, receiver, forgetAfter);
    } catch (Exception e) {
      throw new IOException("cannot open the JMS channel: " + e.getMessage(), e);
    }
  }

  @Override
  public void sendAdmin(byte[] message) {
    sendQueue.send(admin, self, message);
  }

  @Override
  public void sendApum(long to, byte[] message) {
    sendQueue.send(apum, to, message);
  }

  @Override
  public void sendPum(long to, byte[] message) {
    sendQueue.send(pum, to, message);
  }

  @Override
  public void addMember(InetSocketAddress basePort) {
    broker.addMember(basePort);
  }

  @Override
  public long dropped() {
    return sendQueue.dropped() + broker.dropped();
  }

  @Override
  public void close() {
    sendQueue.close();
    // The subscriptions end with the broker, which spares its peers a notice about each.
    subscriptions.stop();
  }

  /**
   * Publishes a JMS bytes message to a topic, naming a server in the property that its subscribers
   * select on. It goes straight to the bridges, where a JMS producer would wake three threads on
   * the way.
   */
  private Sender publisher(String topic, String property) throws IOException {
    broker.createTopic(topic);
    SimpleString address = SimpleString.of(topic);
    SimpleString key = SimpleString.of(property);
    ActiveMQServer artemis = broker.server();
    return (server, body) -> {
      var message =
          new CoreMessage(artemis.getStorageManager().generateID(), HEADER_BYTES + body.length);
      message.setType(CoreMessage.BYTES_TYPE);
      message.setAddress(address);
      message.setRoutingType(RoutingType.MULTICAST);
      message.setPriority(AHEAD_OF_SUBSCRIBERS);
      message.putStringProperty(key, Topics.name(server));
      message.getBodyBuffer().writeBytes(body);
      artemis.getPostOffice().route(message, true);
    };
  }
}
