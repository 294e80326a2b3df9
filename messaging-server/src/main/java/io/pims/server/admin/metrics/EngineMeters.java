package io.pims.server.admin.metrics;

import io.pims.engine.tick.Pipeline;
import io.pims.store.ObjectStore;
import io.pims.store.Statistics;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** Copies the engine's figures out after each tick, since only its own thread may ask it. */
public final class EngineMeters {
  private final Metrics metrics;
  private final List<Runnable> copies = new ArrayList<>();
  private final List<LongSupplier> records = new ArrayList<>();
  private final LongSupplier peers;

  public EngineMeters(Pipeline<?> engine, Metrics metrics) {
    this.metrics = metrics;
    ObjectStore store = engine.store();
    peers = gauge("peers", "Servers reachable both ways", engine.replication()::peersUp);
    gauge("objects", "Objects that this server owns", store::localCount);
    gauge("objects.known", "Objects in the whole cluster", store::size);
    gauge(
        "objects.memory.bytes",
        "What the known objects are estimated to take",
        () -> store.memory().bytes(store.localCount(), peers()));
    gauge(
        "pairs",
        "Times that an object of this server sees an object",
        engine.visibility()::pairCount);
    gauge("backlog.bytes", "Undelivered data, updates aside", engine.fanOut()::backlogBytes);

    Statistics sums = engine.statistics();
    records("pum", () -> sums.pumRecords);
    records("apum_local", () -> sums.localApumRecords);
    records("apum_admin", () -> sums.adminApumRecords);
    counter(
        "promises.broken", "Records of a move that outran its maxSpeed", () -> sums.brokenPromises);
    counter(
        "outward.dropped",
        "Updates overwritten before a client took them",
        () -> sums.updatesDropped);
    counter(
        "updates.paced",
        "Updates overwritten while a view held them back",
        () -> sums.updatesPaced);
    counter(
        "events.shed",
        "Lossy events not delivered to a client that was behind",
        () -> sums.eventsShed);
    counter(
        "deliveries.discarded",
        "Deliveries that waited for a connection that closed",
        () -> sums.deliveriesDiscarded);
    counter("channel.snapshots", "Snapshots sent to peers", () -> sums.snapshots);
    counter("channel.gaps", "Times that a peer's message was found missing", () -> sums.linkGaps);
    counter("peers.lost", "Peers that went silent or shut down", () -> sums.peersLost);
    counter("channel.malformed", "Unreadable messages from peers", () -> sums.malformedMessages);
  }

  /** On the engine's thread. */
  public void copy() {
    for (int i = 0; i < copies.size(); i++) {
      copies.get(i).run();
    }
  }

  public int peers() {
    return (int) peers.getAsLong();
  }

  public long channelRecordsSent() {
    return records.stream().mapToLong(LongSupplier::getAsLong).sum();
  }

  private void records(String kind, LongSupplier source) {
    String help = "One record is one object's data for one receiving server";
    records.add(counter("channel.records.sent", help, source, "kind", kind));
  }

  private LongSupplier counter(String name, String help, LongSupplier source, String... labels) {
    LongSupplier copy = copyOf(source);
    metrics.counter(name, help, copy, labels);
    return copy;
  }

  private LongSupplier gauge(String name, String help, LongSupplier source) {
    LongSupplier copy = copyOf(source);
    metrics.gauge(name, help, copy);
    return copy;
  }

  private LongSupplier copyOf(LongSupplier source) {
    AtomicLong copy = new AtomicLong();
    copies.add(() -> copy.setRelease(source.getAsLong()));
    return copy::get;
  }
}
