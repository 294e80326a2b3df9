package io.pims.server.loop;

import io.pims.engine.tick.Pipeline;
import io.pims.server.registry.RegistryWriter;
import io.pims.server.session.Hub;
import io.pims.server.session.Session;
import io.pims.server.timer.Timers;
import io.pims.visibility.ViewChanges;
import java.util.function.Consumer;

/** One turn of the engine's thread: take input, tick if it is time, and publish a frame. */
public final class ServerTurn {
  /** With so many actions from peers in the engine's log, their other messages wait for a tick. */
  private static final int MOST_LOGGED = 8192;

  private final Pipeline<Session> engine;
  private final PeerInbox peers;
  private final RegistryWriter registry;
  private final Hub hub;
  private final Timers timers;
  private final Consumer<ViewChanges> onTick;

  /** {@code onTick} may read the engine, for the topics, the map and the metrics. */
  public ServerTurn(
      Pipeline<Session> engine,
      PeerInbox peers,
      RegistryWriter registry,
      Hub hub,
      Timers timers,
      Consumer<ViewChanges> onTick) {
    this.engine = engine;
    this.peers = peers;
    this.registry = registry;
    this.hub = hub;
    this.timers = timers;
    this.onTick = onTick;
  }

  /** Returns whether it ticked, which it does early for a client or a peer that is waiting. */
  public boolean run(long nowNanos, boolean isTickDue) {
    timers.advanceTo(nowNanos);
    boolean ticks = peers.takeUrgency() || isTickDue;
    // Peers before clients: a peer's sync must find everything that was accepted before it.
    ticks |= !peers.drainTo(this::receive);
    registry.reportOutcomes(nowNanos);
    ticks |= hub.applyCommands();
    if (ticks) {
      ViewChanges changes = engine.tick(System.nanoTime());
      hub.ticked(changes);
      timers.runDue();
      onTick.accept(changes);
    }
    hub.publishFrame();
    return ticks;
  }

  /** Carries out the last commands, closes every client, and tells the peers. */
  void shutDown(long nowNanos) {
    run(nowNanos, true);
    hub.shutDown();
    engine.replication().sayGoodbye();
  }

  private boolean receive(byte[] message) {
    engine.receive(message, System.nanoTime());
    return engine.store().log().size() < MOST_LOGGED;
  }
}
