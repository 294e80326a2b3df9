package io.pims.server.admin.metrics;

import io.pims.engine.Engine;
import io.pims.engine.EngineCounter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** Copies the engine's figures out after each tick, since only its own thread may ask it. */
public final class EngineMeters {
  private final Engine engine;
  private final Metrics metrics;
  private final List<Runnable> copies = new ArrayList<>();
  private final List<LongSupplier> records = new ArrayList<>();
  private final LongSupplier peers;

  public EngineMeters(Engine engine, Metrics metrics) {
    this.engine = engine;
    this.metrics = metrics;
    peers = gauge("peers", "Servers reachable both ways", engine::peers);
    gauge("objects", "Objects that this server owns", engine::ownObjects);
    gauge("objects.known", "Objects in the whole cluster", engine::knownObjects);
    gauge("pairs", "Times that an object of this server sees an object", engine::pairsInView);
    records(EngineCounter.PUM_RECORDS, "pum");
    records(EngineCounter.LOCAL_APUM_RECORDS, "apum_local");
    records(EngineCounter.ADMIN_APUM_RECORDS, "apum_admin");
    counter(
        EngineCounter.BROKEN_PROMISES,
        "promises.broken",
        "Records of a move that outran its maxSpeed");
    counter(
        EngineCounter.UPDATES_DROPPED,
        "outward.dropped",
        "Updates overwritten before a client took them");
    counter(
        EngineCounter.UPDATES_PACED,
        "updates.paced",
        "Updates overwritten while a view held them back");
    counter(EngineCounter.SNAPSHOTS, "channel.snapshots", "Snapshots sent to peers");
    counter(
        EngineCounter.LINK_GAPS, "channel.gaps", "Times that a peer's message was found missing");
    counter(EngineCounter.PEERS_LOST, "peers.lost", "Peers that went silent or shut down");
    counter(
        EngineCounter.MALFORMED_MESSAGES, "channel.malformed", "Unreadable messages from peers");
  }

  /** Refreshes the figures. Call on the engine's thread. */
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

  private void records(EngineCounter counter, String kind) {
    String help = "One record is one object's data for one receiving server";
    records.add(counter(counter, "channel.records.sent", help, "kind", kind));
  }

  private LongSupplier counter(EngineCounter counter, String name, String help, String... labels) {
    LongSupplier copy = copyOf(() -> engine.count(counter));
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
