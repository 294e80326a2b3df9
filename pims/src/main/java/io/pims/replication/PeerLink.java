package io.pims.replication;

import io.pims.link.LinkMessage;
import io.pims.link.LinkSession;
import io.pims.link.MalformedMessageException;
import io.pims.link.RecordReader;
import io.pims.link.RecordType;
import io.pims.link.Stamp;
import io.pims.predict.PeerClock;
import io.pims.store.LeaveCause;
import io.pims.store.Statistics;
import java.util.function.LongSupplier;

/** The link to one other server: its session, what each side knows of the other, and syncs. */
final class PeerLink {
  /** Leaves a second and a half of the 5 s within which a dead server's objects must leave. */
  private static final double LOST_AFTER_SECONDS = 3.5;

  final PeerObjects objects;
  final PeerFeed feed;
  boolean isRetiring;
  private final PeerClock clock;
  private final Statistics statistics;
  private final LinkSession session;
  private double silence;
  private boolean saidGoodbye;
  private boolean hasSnapshot;

  /** Whether anything of it was ever applied, so that a sync must wait for it or for its loss. */
  private boolean joined;

  private long syncWeAsked;
  private long syncItAnswered;
  private long syncItAsked;
  private long syncWeAnswered;

  PeerLink(
      PeerObjects objects,
      PeerFeed feed,
      PeerClock clock,
      Statistics statistics,
      LongSupplier terms) {
    this.objects = objects;
    this.feed = feed;
    this.clock = clock;
    this.statistics = statistics;
    session = new LinkSession(objects.server, terms, this::startOver);
  }

  boolean isOpen() {
    return session.isOpen();
  }

  /** Whether messages get through both ways. */
  boolean isUp() {
    return session.isOpen() && hasSnapshot;
  }

  boolean isLost() {
    return saidGoodbye || silence > LOST_AFTER_SECONDS;
  }

  /** The highest sync that doesn't wait for this peer. */
  long syncedUpTo() {
    return joined ? syncItAnswered : Long.MAX_VALUE;
  }

  boolean hasSyncToSend(long sync) {
    return sync > syncWeAsked || syncItAsked > syncWeAnswered;
  }

  Stamp stamp(double now) {
    return session.stamp(now + clock.offset());
  }

  void receive(LinkMessage message, double now) {
    clock.sample(message.sentAt(), now);
    if (message.stamp() != null) {
      clock.echo(message.stamp().receiverTime(), now);
    }
    feed.predictor.advance(now);
    session.accept(message, now);
    try {
      for (LinkMessage next = session.poll(now); next != null; next = session.poll(now)) {
        apply(next);
      }
    } catch (MalformedMessageException e) {
      statistics.malformedMessages++;
      session.restart();
    }
  }

  void advance(double now, double elapsed) {
    silence += elapsed;
    feed.predictor.advance(now);
    if (session.hasGap(now)) {
      statistics.linkGaps++;
      session.restart();
    }
  }

  /** Syncs go last: each vouches for everything that this tick and the earlier ones sent. */
  void writeSyncs(long sync) {
    if (feed.hasSentSnapshot() && sync > syncWeAsked) {
      syncWeAsked = sync;
      feed.batch.pums().signal(RecordType.SYNC_ASK, sync);
    }
    if (feed.hasSentSnapshot() && syncItAsked > syncWeAnswered) {
      syncWeAnswered = syncItAsked;
      feed.batch.pums().signal(RecordType.SYNC_ANSWER, syncItAsked);
    }
  }

  /** Until the peer is ready, sends an empty message on each local lane. */
  void probeIfNeeded() {
    if (session.needsProbes()) {
      feed.batch.send();
      feed.batch.pums();
      feed.batch.send();
    }
  }

  void drop() {
    statistics.peersLost += joined ? 1 : 0;
    objects.doubtAll();
    objects.removeUnconfirmed(LeaveCause.LOST);
  }

  private void apply(LinkMessage message) throws MalformedMessageException {
    silence = 0;
    joined = true;
    feed.predictor.hearing(message.sentAt());
    RecordReader record = new RecordReader(message);
    while (record.next()) {
      int handle = record.handle();
      switch (record.type()) {
        case DESCRIBE -> objects.describe(handle, record.description(), record.report());
        case LIVE, DORMANT, REFRESH -> objects.position(record.type(), handle, record.report());
        case PATH -> objects.path(handle, record.pathNumber(), record.corners());
        case PASS -> objects.pass(handle, record.id(), record.pathNumber(), record.times());
        case EVENT -> objects.event(handle, record.event());
        case REMOVE -> objects.remove(handle, LeaveCause.REMOVED);
        case RELEASE -> objects.remove(handle, LeaveCause.LOST);
        case CLAIM -> objects.markHandover(handle);
        case HANDOVER_MARKER -> objects.heardMarker(record.id(), record.value());
        case REQUEST -> objects.heardRequest(record.id(), record.value());
        case SNAPSHOT_END -> {
          objects.removeUnconfirmed(LeaveCause.REMOVED);
          hasSnapshot = true;
        }
        case SYNC_ASK -> syncItAsked = record.value();
        case SYNC_ANSWER -> syncItAnswered = record.value();
        case RETIRING -> isRetiring = true;
        case GOODBYE -> saidGoodbye = true;
      }
    }
  }

  private void startOver() {
    objects.doubtAll();
    feed.restart();
    hasSnapshot = false;
    syncWeAsked = syncItAnswered;
    syncItAsked = 0;
    syncWeAnswered = 0;
  }
}
