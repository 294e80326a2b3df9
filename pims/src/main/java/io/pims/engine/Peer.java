package io.pims.engine;

import io.pims.link.MalformedMessageException;
import io.pims.link.Message;
import io.pims.link.RecordReader;
import io.pims.link.RecordType;
import io.pims.link.Session;
import io.pims.link.Stamp;
import io.pims.predict.PeerClock;
import io.pims.predict.Predictor;
import java.util.List;
import java.util.function.LongSupplier;

/** The link to one other server: its session, what each side knows of the other, and syncs. */
final class Peer {
  /** Leaves a second and a half of the 5 s within which a dead server's objects must leave. */
  private static final double LOST_AFTER_SECONDS = 3.5;

  final long id;
  final Predictor predictor;
  final Inbound inbound;
  final Outbound outbound;
  private final Counters counters;
  private final Handovers handovers;
  private final PeerClock clock = new PeerClock();
  private final Session session;

  private final LocalBatch local;

  private double silence;
  private boolean saidGoodbye;
  private boolean hasSnapshot;

  /** Whether anything of it was ever applied, so that a sync must wait for it or for its loss. */
  private boolean joined;

  private long syncWeAsked;
  private long syncItAnswered;
  private long syncItAsked;
  private long syncWeAnswered;

  Peer(long id, Parts parts, Post post, LongSupplier terms) {
    this.id = id;
    counters = parts.counters();
    handovers = parts.handovers();
    predictor = parts.predictors().apply(parts.timing(), clock);
    local = new LocalBatch((lane, records) -> post.toOne(this, lane, records));
    inbound = new Inbound(parts, predictor);
    outbound = new Outbound(parts.owners().own(), predictor, counters, local);
    session = new Session(id, terms, this::startOver);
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
    return isOpen() && (sync > syncWeAsked || syncItAsked > syncWeAnswered);
  }

  Stamp stamp(double now) {
    return session.stamp(now + clock.offset());
  }

  void receive(Message message, double now) {
    clock.sample(message.sentAt(), now);
    if (message.stamp() != null) {
      clock.echo(message.stamp().receiverTime(), now);
    }
    predictor.advance(now);
    session.accept(message, now);
    try {
      for (Message next = session.poll(now); next != null; next = session.poll(now)) {
        apply(next);
      }
    } catch (MalformedMessageException e) {
      counters.add(EngineCounter.MALFORMED_MESSAGES, 1);
      session.restart();
    }
  }

  void advance(double now, double elapsed) {
    silence += elapsed;
    predictor.advance(now);
    if (session.hasGap(now)) {
      counters.add(EngineCounter.LINK_GAPS, 1);
      session.restart();
    }
  }

  void write(List<Own> changed, double now) {
    outbound.sendsEveryEvent = inbound.hasLostAnObject;
    inbound.hasLostAnObject = false;
    outbound.tick(changed, inbound.passes, now);
    inbound.passes.clear();
  }

  /** Syncs go last: each vouches for everything that this tick and the earlier ones sent. */
  void writeSyncs(long sync) {
    if (outbound.hasSentSnapshot() && sync > syncWeAsked) {
      syncWeAsked = sync;
      local.pums().signal(RecordType.SYNC_ASK, sync);
    }
    if (outbound.hasSentSnapshot() && syncItAsked > syncWeAnswered) {
      syncWeAnswered = syncItAsked;
      local.pums().signal(RecordType.SYNC_ANSWER, syncItAsked);
    }
  }

  void flush() {
    local.sendIfAny();
  }

  void probeIfNeeded() {
    if (session.needsProbes()) {
      local.probe();
    }
  }

  void drop() {
    counters.add(EngineCounter.PEERS_LOST, joined ? 1 : 0);
    inbound.doubtAll();
    inbound.removeUnconfirmed(LeaveReason.LOST);
  }

  private void apply(Message message) throws MalformedMessageException {
    silence = 0;
    joined = true;
    predictor.hearing(message.sentAt());
    RecordReader record = new RecordReader(message);
    while (record.next()) {
      switch (record.type()) {
        case DESCRIBE -> inbound.describe(record.handle(), record.description(), record.report());
        case LIVE, DORMANT, REFRESH ->
            inbound.position(record.type(), record.handle(), record.report());
        case PATH -> inbound.path(record.handle(), record.pathNumber(), record.corners());
        case PASS ->
            inbound.pass(record.handle(), record.id(), record.pathNumber(), record.times());
        case EVENT -> inbound.event(record.handle(), record.event());
        case REMOVE -> inbound.remove(record.handle(), LeaveReason.REMOVED);
        case RELEASE -> inbound.remove(record.handle(), LeaveReason.LOST);
        case CLAIM -> inbound.claim(record.handle());
        case CUT -> handovers.heardCut(inbound, record.id(), record.value());
        case SNAPSHOT_END -> {
          inbound.removeUnconfirmed(LeaveReason.REMOVED);
          hasSnapshot = true;
        }
        case SYNC_ASK -> syncItAsked = record.value();
        case SYNC_ANSWER -> syncItAnswered = record.value();
        case GOODBYE -> saidGoodbye = true;
      }
    }
  }

  private void startOver() {
    inbound.doubtAll();
    outbound.restart();
    hasSnapshot = false;
    syncWeAsked = syncItAnswered;
    syncItAsked = 0;
    syncWeAnswered = 0;
  }
}
