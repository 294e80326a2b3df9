package io.pims.server.channel.corba;

import static java.util.Objects.requireNonNull;

import io.pims.link.Lane;
import io.pims.server.access.ClusterSecret;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.omg.CORBA.ORB;
import org.omg.CORBA.UserException;
import org.omg.CosEventComm.Disconnected;
import org.omg.CosNotifyComm.SequencePushConsumer;

/** Publishes this server's messages, and tracks the servers that are subscribed to them. */
final class EventPublisher implements AutoCloseable {
  /** The three lanes to one run of one server. They end together. */
  static final class Link {
    private final long server;
    private final Map<Lane, LanePusher> pushers = new EnumMap<>(Lane.class);
    private final CountDownLatch broken = new CountDownLatch(1);

    private Link(long server) {
      this.server = server;
    }

    void awaitBreak() throws InterruptedException {
      broken.await();
    }

    private LanePusher pusher(Lane lane) {
      return requireNonNull(pushers.get(lane));
    }

    private int waiting() {
      return pushers.values().stream().mapToInt(LanePusher::waiting).sum();
    }
  }

  private final long self;
  private final ORB orb;
  private final ClusterSecret secret;
  private final NotificationService service;
  private final Map<Long, Link> links = new ConcurrentHashMap<>();
  private final LongAdder dropped = new LongAdder();
  private long published;
  private boolean closed;

  EventPublisher(long self, ORB orb, ClusterSecret secret) throws Exception {
    this.secret = secret;
    this.self = self;
    this.orb = orb;
    service = new NotificationService(orb);
  }

  /**
   * The service gives an admin event to all or none, so a server that has no room is disconnected.
   */
  synchronized void publishAdmin(byte[] message) throws Disconnected {
    for (Link link : links.values()) {
      if (!link.pusher(Lane.ADMIN).admit(message)) {
        dropped.increment();
        disconnect(link);
      }
    }
    if (!links.isEmpty()) {
      publish(Lane.ADMIN, ChannelEvents.EVERYONE, message);
    }
  }

  synchronized void publishLocal(Lane lane, long to, byte[] message) throws Disconnected {
    Link link = links.get(to);
    if (link != null && link.pusher(lane).admit(message)) {
      publish(lane, ChannelEvents.name(to), message);
    } else {
      dropped.increment();
    }
  }

  /** Subscribes a server's consumer to each lane. Null if it needs no link, or has one. */
  synchronized @Nullable Link link(long server, Function<Lane, SequencePushConsumer> consumers)
      throws UserException {
    if (closed || server == self || links.containsKey(server)) {
      return null;
    }
    Link link = new Link(server);
    for (Lane lane : Lane.values()) {
      String receiver = lane == Lane.ADMIN ? ChannelEvents.EVERYONE : ChannelEvents.name(server);
      link.pushers.put(
          lane,
          new LanePusher(
              "pims-channel-" + lane.name().toLowerCase(Locale.ROOT),
              service.subscribe(lane, ChannelEvents.type(lane, receiver)),
              consumers.apply(lane),
              link.broken::countDown));
    }
    links.put(server, link);
    return link;
  }

  /** Ends a link, waits for the pushes that are under way, and counts what never arrived. */
  void unlink(Link link) {
    disconnect(link);
    link.pushers.values().forEach(LanePusher::awaitEnd);
    dropped.add(link.waiting());
  }

  boolean isSending() {
    return links.values().stream().anyMatch(link -> link.waiting() > 0);
  }

  int linkCount() {
    return links.size();
  }

  long dropped() {
    return dropped.sum();
  }

  /** Call only after every link has been unlinked. */
  @Override
  public synchronized void close() {
    closed = true;
    service.close();
  }

  private void publish(Lane lane, String receiver, byte[] message) throws Disconnected {
    service.publish(
        lane,
        ChannelEvents.of(
            orb, ChannelEvents.type(lane, receiver), self, ++published, message, secret));
  }

  private synchronized void disconnect(Link link) {
    if (links.remove(link.server, link)) {
      link.pushers.values().forEach(LanePusher::cancel);
      link.broken.countDown();
    }
  }
}
