package io.pims.server.channel.corba;

import static java.util.Objects.requireNonNull;

import io.pims.idl.cluster.MemberOperations;
import io.pims.idl.cluster.MemberPOATie;
import io.pims.link.Lane;
import io.pims.server.access.Protection;
import io.pims.server.channel.Channel;
import io.pims.server.channel.Receiver;
import io.pims.server.channel.SendQueue;
import io.pims.server.channel.SendQueue.Sender;
import io.pims.server.net.Iiop;
import io.pims.server.net.Waits;
import io.pims.transport.iiop.Endpoint;
import io.pims.transport.tls.Tls;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.omg.CosNotifyComm.SequencePushConsumerOperations;

/** The channel on the Notification Service: an admin and a local event channel in each server. */
public final class CorbaChannel implements Channel {
  /** What the endpoint that hosts the channel must be started with. */
  public static final Map<String, String> ORB_SETTINGS = NotificationService.SETTINGS;

  private static final Duration PUSH_TIMEOUT = Duration.ofSeconds(5);
  private static final Duration DRAIN_LIMIT = Duration.ofMillis(500);
  private static final int MOST_REPLY_BYTES = 64 << 10;

  private final EventPublisher publisher;
  private final Sender admin;
  private final Sender apum;
  private final Sender pum;

  /** An ORB has one connection to a server, so each lane has an ORB: none waits behind another. */
  private final Map<Lane, Endpoint> callers = new EnumMap<>(Lane.class);

  private final Map<InetSocketAddress, MemberConnector> members = new HashMap<>();

  /** Maps a member's IP address to its host name, which its certificate must have. */
  private final Map<InetSocketAddress, InetSocketAddress> named = new ConcurrentHashMap<>();

  private final SendQueue sendQueue = new SendQueue("pims-channel");
  private boolean closed;

  private CorbaChannel(EventPublisher publisher, @Nullable Tls tls) {
    this.publisher = publisher;
    admin = (to, message) -> publisher.publishAdmin(message);
    apum = (to, message) -> publisher.publishLocal(Lane.APUM, to, message);
    pum = (to, message) -> publisher.publishLocal(Lane.PUM, to, message);
    for (Lane lane : Lane.values()) {
      callers.put(
          lane,
          Endpoint.calling(
              MOST_REPLY_BYTES,
              PUSH_TIMEOUT,
              tls == null
                  ? null
                  : address -> tls.asClientOf(named.getOrDefault(address, address))));
    }
  }

  /**
   * Opens the channel on the endpoint of port P+2, which serves nothing once the channel has
   * closed.
   *
   * @param self this server's number: random, and new on every start
   */
  public static CorbaChannel open(
      long self, Endpoint endpoint, Receiver receiver, Protection protection) throws IOException {
    EventPublisher publisher;
    try {
      publisher = new EventPublisher(self, endpoint.orb(), protection.cluster());
    } catch (Exception e) {
      throw new IOException("cannot start the Notification Service: " + e, e);
    }
    endpoint.publish(
        ChannelEvents.consumerKey(self),
        new EventConsumer(receiver, protection.cluster()),
        SequencePushConsumerOperations.class,
        Endpoint.Threads.ONE);
    endpoint.publish(
        ChannelEvents.MEMBER_KEY,
        new MemberPOATie(() -> self),
        MemberOperations.class,
        Endpoint.Threads.ONE);
    return new CorbaChannel(publisher, protection.tls());
  }

  @Override
  public void sendAdmin(byte[] message) {
    sendQueue.send(admin, 0, message);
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
  public synchronized void addMember(InetSocketAddress basePort) {
    if (!closed) {
      named.put(Iiop.address(basePort), Iiop.address(basePort));
      members.computeIfAbsent(
          Iiop.address(basePort),
          address ->
              new MemberConnector(address, publisher, lane -> requireNonNull(callers.get(lane))));
    }
  }

  @Override
  public long dropped() {
    return sendQueue.dropped() + publisher.dropped();
  }

  int linkCount() {
    return publisher.linkCount();
  }

  @Override
  public void close() {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
    }
    sendQueue.close();
    Waits.waitWhile(publisher::isSending, DRAIN_LIMIT);
    members.values().forEach(MemberConnector::stop);
    callers.values().forEach(Endpoint::stopCalling);
    members.values().forEach(MemberConnector::awaitEnd);
    callers.values().forEach(Endpoint::close);
    publisher.close();
  }
}
