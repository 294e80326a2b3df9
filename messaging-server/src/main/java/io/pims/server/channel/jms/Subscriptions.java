package io.pims.server.channel.jms;

import io.pims.server.channel.Receiver;
import jakarta.jms.BytesMessage;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageListener;
import jakarta.jms.Session;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Listens on the admin topic, and on the local topics of each server that is heard there. */
final class Subscriptions {
  private static final Logger LOG = LoggerFactory.getLogger(Subscriptions.class);

  private static final class Peer {
    final List<Session> lanes = new ArrayList<>();
    long heardNanos;
  }

  private final Connection connection;
  private final String self;
  private final Receiver receiver;
  private final Map<Long, Peer> peers = new HashMap<>();
  private boolean stopped;

  Subscriptions(Connection connection, long self, Receiver receiver) {
    this.connection = connection;
    this.self = Topics.name(self);
    this.receiver = receiver;
  }

  void start() throws JMSException {
    subscribe(Topics.ADMIN, Topics.FROM + " <> '" + self + "'", this::onAdmin);
    connection.start();
  }

  /** Leaves the local topics of servers not heard for so long. */
  synchronized void forgetSilent(Duration silence) {
    long now = System.nanoTime();
    for (long server : List.copyOf(peers.keySet())) {
      Peer peer = peers.get(server);
      if (!stopped && peer != null && now - peer.heardNanos > silence.toNanos()) {
        peers.remove(server);
        leave(peer);
      }
    }
  }

  /** From now on the connection is left alone, so its owner can close it. */
  synchronized void stop() {
    stopped = true;
  }

  private void onAdmin(Message message) {
    try {
      heard(Topics.server(message.getStringProperty(Topics.FROM)));
    } catch (JMSException | IllegalArgumentException e) {
      LOG.warn("Cannot subscribe to the sender of an admin message: {}", e.toString());
    }
    deliver(message);
  }

  private synchronized void heard(long server) throws JMSException {
    if (stopped) {
      return;
    }
    Peer peer = peers.get(server);
    if (peer == null) {
      peer = join(server);
      peers.put(server, peer);
    }
    peer.heardNanos = System.nanoTime();
  }

  private Peer join(long server) throws JMSException {
    var peer = new Peer();
    try {
      for (String topic : List.of(Topics.apum(server), Topics.pum(server))) {
        peer.lanes.add(subscribe(topic, Topics.TO + " = '" + self + "'", this::deliver));
      }
      return peer;
    } catch (JMSException e) {
      leave(peer);
      throw e;
    }
  }

  private static void leave(Peer peer) {
    for (Session lane : peer.lanes) {
      try {
        lane.close();
      } catch (JMSException e) {
        LOG.warn("Cannot leave a local topic: {}", e.toString());
      }
    }
  }

  /** A session delivers one message at a time, so each lane has its own. */
  private Session subscribe(String topic, String selector, MessageListener listener)
      throws JMSException {
    Session session = connection.createSession();
    try {
      session.createConsumer(session.createTopic(topic), selector).setMessageListener(listener);
      return session;
    } catch (JMSException e) {
      session.close();
      throw e;
    }
  }

  private void deliver(Message message) {
    try {
      if (message instanceof BytesMessage bytes) {
        byte[] body = new byte[(int) bytes.getBodyLength()];
        bytes.readBytes(body);
        receiver.receive(body);
      }
    } catch (JMSException | RuntimeException e) {
      LOG.warn("A message from another server was not taken", e);
    }
  }
}
