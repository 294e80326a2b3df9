package io.pims.server.channel.jms;

import io.pims.server.broker.Broker;
import io.pims.server.broker.BrokerMessage;
import io.pims.server.channel.Channel;
import io.pims.server.channel.Receiver;
import io.pims.server.channel.SendQueue;
import io.pims.server.channel.SendQueue.Sender;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.atomic.LongAdder;

/** The channel as JMS topics: one for admin, and an APUM and a PUM topic for each server. */
public final class JmsChannel implements Channel {

  private static final Duration FORGET_AFTER = Duration.ofSeconds(60);

  private final long self;
  private final Broker broker;

  private final Sender admin;
  private final Sender apum;
  private final Sender pum;

  private final SendQueue sendQueue;

  /** Counts messages for one server that was not subscribed. */
  private final LongAdder unaddressed = new LongAdder();

  JmsChannel(long self, Broker broker, Receiver receiver, Duration forgetAfter) throws IOException {
    this.self = self;
    this.broker = broker;

    admin = publisher(ChannelTopics.ADMIN, ChannelTopics.FROM);
    apum = publisher(ChannelTopics.apum(self), ChannelTopics.TO);
    pum = publisher(ChannelTopics.pum(self), ChannelTopics.TO);
    new ChannelSubscriptions(broker, self, receiver).start(forgetAfter);

    sendQueue = new SendQueue("pims-channel");
  }

  /**
   * Opens the channel on a broker, which its owner must close after the channel.
   *
   * @param self this server's number: random, and new on every start
   */
  public static JmsChannel open(long self, Broker broker, Receiver receiver) throws IOException {
    return new JmsChannel(self, broker, receiver, FORGET_AFTER);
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
    return sendQueue.dropped() + unaddressed.sum() + broker.dropped();
  }

  @Override
  public void close() {
    sendQueue.close();
  }

  /** Publishes to a topic, naming a server in the property that its subscribers select on. */
  private Sender publisher(String topic, String property) throws IOException {
    broker.createTopic(topic);
    return (server, body) -> {
      var message =
          BrokerMessage.urgentBytes(topic, body).put(property, ChannelTopics.name(server));
      if (!broker.publish(message) && property.equals(ChannelTopics.TO)) {
        unaddressed.increment();
      }
    };
  }
}
