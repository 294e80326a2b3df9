package io.pims.server.session;

import io.pims.engine.Engine;
import io.pims.registry.StoredClient;
import io.pims.server.access.TokenVerifier;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.loop.ClientSide;
import io.pims.server.loop.Doorbell;
import io.pims.server.placement.Places;
import io.pims.server.registry.RegistryWriter;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;

/** Where gateways bring their connections, and where the engine's thread serves them. */
public final class Hub implements ClientSide {
  private static final long HOUSEKEEPING_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Shared shared;
  private final Doorbell doorbell;
  private final Sessions sessions;
  private final Clients clients;
  private final Takeovers takeovers;
  private final Redirects redirects;
  private final Commands commands;
  private final Checkpoints checkpoints;

  /** Each client is in it at most once. */
  private final Queue<Client> ready = new ConcurrentLinkedQueue<>();

  private final List<Client> serving = new ArrayList<>();
  private long housekeptAtNanos;
  private volatile long backlogBytes;

  public Hub(
      String serverName,
      Limits limits,
      Engine engine,
      RegistryWriter registry,
      Doorbell doorbell,
      Metrics metrics,
      Tap tap,
      Places places,
      TokenVerifier gate) {
    this.doorbell = doorbell;
    shared = new Shared(engine, registry, limits, new ClientMeters(metrics), tap);
    sessions = new Sessions(shared);
    clients = new Clients(shared, sessions);
    takeovers = new Takeovers(shared, sessions, clients);
    redirects = new Redirects(shared, sessions, places);
    commands = new Commands(serverName, gate, shared, sessions, clients, takeovers);
    checkpoints = new Checkpoints(shared, sessions);
    housekeptAtNanos = shared.nowNanos;
    engine.limitPairs(limits.get(Limit.PAIRS));
    metrics.gauge("clients", "Open client connections", clients::count);
    metrics.gauge("backlog.bytes", "Undelivered data, updates aside", () -> backlogBytes);
  }

  /** Brings back the sessions of an earlier run. Call it before the loop starts. */
  public void restore(List<StoredClient> stored) {
    shared.nowNanos = System.nanoTime();
    sessions.restore(stored);
  }

  /** On any thread. The connection may be called before this returns. */
  public Inbox connect(Connection connection) {
    Client client = new Client(connection, shared, this::attend);
    attend(client, false);
    return client.inbox;
  }

  /** On any thread. Asks all clients to move, and completes when those that will have gone. */
  public CompletableFuture<Void> drain() {
    shared.draining = true;
    return redirects.drained;
  }

  public boolean isDraining() {
    return shared.draining;
  }

  @Override
  public boolean serve(long nowNanos) {
    shared.nowNanos = nowNanos;
    shared.registry.reportOutcomes(nowNanos);
    for (Client client; (client = ready.poll()) != null; ) {
      serving.add(client);
    }
    for (int i = 0; i < serving.size(); i++) {
      Client client = serving.get(i);
      client.ready.set(false);
      clients.admit(client);
      commands.serve(client);
      client.continueSending();
    }
    serving.clear();
    return commands.takeSyncRequest();
  }

  @Override
  public void afterTick(long nowNanos) {
    shared.ticks++;
    shared.tap.afterTick(shared.engine::ownObject);
    if (shared.engine.isAtPairLimit()) {
      clients.evictClientWithMostPairs();
      // The views lack the enters that were held back, so no sync can vouch for them yet.
    } else {
      commands.answerSyncs();
    }
    deliver();
    takeovers.releaseTaken();
    clients.shedBacklog();
    backlogBytes = shared.backlogBytes;
    if (nowNanos - housekeptAtNanos >= HOUSEKEEPING_NANOS) {
      housekeptAtNanos = nowNanos;
      clients.closeSilent();
      clients.closeExpired(Instant.now());
      sessions.expire();
      checkpoints.step();
      takeovers.auditIfDue();
      redirects.step();
    }
  }

  @Override
  public void shutDown() {
    clients.closeAll();
    checkpoints.saveAll();
  }

  private void deliver() {
    List<Client> waiting = shared.waiting;
    int kept = 0;
    for (int i = 0; i < waiting.size(); i++) {
      Client client = waiting.get(i);
      clients.closeIfOverflowed(client);
      if (client.afterTick()) {
        waiting.set(kept++, client);
      }
    }
    waiting.subList(kept, waiting.size()).clear();
  }

  private void attend(Client client, boolean urgent) {
    if (!client.ready.getAndSet(true)) {
      ready.add(client);
    }
    if (urgent) {
      doorbell.ring();
    }
  }
}
