package io.pims.server.channel.jms;

import io.pims.server.channel.Channel;
import io.pims.server.channel.Outbox;
import io.pims.server.channel.Outbox.Carrier;
import io.pims.server.channel.Receiver;
import jakarta.jms.BytesMessage;
import jakarta.jms.Connection;
import jakarta.jms.DeliveryMode;
import jakarta.jms.JMSException;
import jakarta.jms.MessageProducer;
import jakarta.jms.Session;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The channel as JMS topics: one for admin, and an APUM and a PUM topic for each server. */
public final class JmsChannel implements Channel {
  private static final Logger LOG = LoggerFactory.getLogger(JmsChannel.class);
  private static final Duration FORGET_AFTER = Duration.ofSeconds(60);

  /** Messages for subscribers cross the same bridges, at the default priority. */
  private static final int AHEAD_OF_SUBSCRIBERS = 9;

  private final long self;
  private final Broker broker;
  private final Session publishing;
  private final Carrier admin;
  private final Carrier apum;
  private final Carrier pum;
  private final Subscriptions subscriptions;
  private final Outbox outbox;

  private JmsChannel(long self, Broker broker, Receiver receiver, Duration forgetAfter)
      throws JMSException, IOException {
    this.self = self;
    this.broker = broker;
    Connection connection = broker.connect();
    publishing = connection.createSession();
    admin = publisher(Topics.ADMIN, Topics.FROM);
    apum = publisher(Topics.apum(self), Topics.TO);
    pum = publisher(Topics.pum(self), Topics.TO);
    subscriptions = new Subscriptions(connection, self, receiver);
    subscriptions.start();
    broker.repeat(forgetAfter.dividedBy(4), () -> subscriptions.forgetSilent(forgetAfter));
    outbox = new Outbox("pims-channel");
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
    } catch (JMSException e) {
      throw new IOException("cannot open the JMS channel: " + e.getMessage(), e);
    }
  }

  @Override
  public void sendAdmin(byte[] message) {
    outbox.send(admin, self, message);
  }

  @Override
  public void sendApum(long to, byte[] message) {
    outbox.send(apum, to, message);
  }

  @Override
  public void sendPum(long to, byte[] message) {
    outbox.send(pum, to, message);
  }

  @Override
  public void addMember(InetSocketAddress basePort) {
    broker.addMember(basePort);
  }

  @Override
  public long dropped() {
    return outbox.dropped() + broker.dropped();
  }

  @Override
  public void close() {
    outbox.close();
    // The subscriptions end with the broker, which spares its peers a notice about each.
    subscriptions.stop();
    try {
      // Returns once the broker has routed all that was sent.
      publishing.close();
    } catch (JMSException e) {
      LOG.warn("The JMS channel did not close cleanly: {}", e.toString());
    }
  }

  /** Publishes to a topic, naming a server in the property that its subscribers select on. */
  private Carrier publisher(String topic, String property) throws JMSException, IOException {
    broker.createTopic(topic);
    MessageProducer producer = publishing.createProducer(publishing.createTopic(topic));
    producer.setDeliveryMode(DeliveryMode.NON_PERSISTENT);
    producer.setPriority(AHEAD_OF_SUBSCRIBERS);
    producer.setDisableMessageID(true);
    producer.setDisableMessageTimestamp(true);
    return (server, body) -> {
      BytesMessage message = publishing.createBytesMessage();
      message.setStringProperty(property, Topics.name(server));
      message.writeBytes(body);
      producer.send(message);
    };
  }
}
