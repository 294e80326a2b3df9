package io.pims.server.session;

import io.pims.engine.tick.Pipeline;
import io.pims.registry.StoredClient;
import io.pims.server.access.TokenVerifier;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.egress.ClientEndpoint;
import io.pims.server.egress.Egress;
import io.pims.server.ingress.Doorbell;
import io.pims.server.ingress.FairScheduler;
import io.pims.server.ingress.Inbox;
import io.pims.server.ingress.Ingress;
import io.pims.server.registry.RegistryWriter;
import io.pims.server.timer.Timers;
import io.pims.visibility.ViewChanges;
import io.pims.wire.Limits;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;

/** Where gateways bring their connections, and where the engine's thread serves them. */
public final class Hub {
  /**
   * Whom a hub serves, and how much.
   *
   * @param clock gives nanoseconds, on any thread
   */
  public record Settings(
      String serverName, Limits limits, TokenVerifier verifier, LongSupplier clock) {}

  private final Pipeline<Session> engine;
  private final Timers timers;
  private final LongSupplier clock;
  private final ClientMeters meters;
  private final Ingress ingress;
  private final FairScheduler<Client> scheduler;
  private final Egress egress;
  private final Sessions sessions;
  private final Clients clients;
  private final Barriers barriers;
  private final Capacity capacity;
  private final Checkpoints checkpoints;
  private final SessionTransfers transfers;
  private final SessionAdopter adopter;
  private final Publications publications;
  private final Greeter greeter;
  private final CommandDispatcher dispatcher;

  /** {@code onPublished} gets the handle of an object that is new, or whose client has moved it. */
  public Hub(
      Settings settings,
      Pipeline<Session> engine,
      RegistryWriter registry,
      Timers timers,
      Doorbell doorbell,
      Metrics metrics,
      IntConsumer onPublished) {
    Limits limits = settings.limits();
    this.engine = engine;
    this.timers = timers;
    clock = settings.clock();
    meters = new ClientMeters(metrics);
    ingress = new Ingress(limits, metrics, settings.clock());
    scheduler = new FairScheduler<>(doorbell, settings.clock());
    egress = new Egress(engine, limits, timers, metrics);
    sessions = new Sessions(engine, registry, timers, onPublished);
    clients = new Clients(limits, timers, meters);
    barriers = new Barriers(engine.replication(), timers);
    capacity = new Capacity(engine, limits, clients, timers, meters);
    checkpoints = new Checkpoints(registry, timers);
    transfers = new SessionTransfers(engine, registry, sessions, clients, barriers, timers, meters);
    adopter = new SessionAdopter(registry, sessions, transfers);
    publications = new Publications(engine, ingress, checkpoints, meters);
    greeter =
        new Greeter(
            settings.serverName(), settings.verifier(), sessions, clients, transfers, capacity);
    var registrar =
        new Registrar(registry, limits, new TokenQuotas(sessions), capacity, barriers, transfers);
    dispatcher =
        new CommandDispatcher(clients, greeter, registrar, publications, transfers, barriers);
    metrics.gauge("clients", "Open client connections", clients::count);
  }

  /** Brings back an earlier run's sessions, as if each client had just vanished. */
  public void restore(List<StoredClient> stored) {
    List<Session> restored = stored.stream().map(sessions::restore).toList();
    timers.advanceTo(clock.getAsLong());
    restored.forEach(session -> session.lifecycle.disconnect());
  }

  /** On any thread. The endpoint may be called before this returns. */
  public Inbox connect(ClientEndpoint endpoint) {
    Client client = new Client(endpoint, scheduler, ingress, egress, meters);
    client.share.requestTurn(false);
    return client.inbox;
  }

  /** From here on, new clients are turned away. On any thread. */
  public void startDraining() {
    greeter.isDraining = true;
  }

  public boolean isDraining() {
    return greeter.isDraining;
  }

  /** The clients that have a session. */
  public List<Client> clients() {
    return clients.greeted();
  }

  /** The clients that follow an object from region to region. */
  public List<Client> followers() {
    return List.copyOf(clients.followers);
  }

  /** Claims, in the shared registry, that server's sessions that have persistent objects. */
  public void adoptSessionsOf(String serverName) {
    adopter.adoptSessionsOf(serverName);
  }

  public long sessionsWithPersistentObjects() {
    return sessions.all().stream()
        .filter(session -> session.objects.all().stream().anyMatch(object -> object.persistent))
        .count();
  }

  /** Tells every client that the server is shutting down. Their sessions stay. */
  public void closeClients() {
    clients.closeAll();
  }

  /** Gives each waiting client its turn, and returns whether one of them needs a tick at once. */
  public boolean applyCommands() {
    scheduler.runTurn(dispatcher);
    return barriers.wantsTick() || publications.isLogFull();
  }

  /** Takes in a tick's results. */
  public void ticked(ViewChanges changes) {
    for (int i = 0; i < changes.size(); i++) {
      if (changes.kind(i) == ViewChanges.Kind.SUPERSEDED) {
        transfers.superseded(session(changes.client(i)), engine.store().id(changes.observer(i)));
      } else if (changes.kind(i) == ViewChanges.Kind.REQUESTED) {
        transfers.startLeaving(session(changes.client(i)));
      }
    }
    IntArrayList woken = engine.fanOut().woken();
    for (int i = 0; i < woken.size(); i++) {
      Client client = session(woken.getInt(i)).client;
      if (client != null) {
        client.outbox.noteNews();
        clients.closeIfOverflowed(client);
      }
    }
    boolean areViewsComplete = !engine.visibility().isAtPairLimit();
    if (!areViewsComplete) {
      capacity.evictLargestHolder();
    }
    publications.ticked();
    barriers.ticked(areViewsComplete);
    egress.ticked();
    transfers.releaseTaken();
  }

  /** Hands what is due to the egress threads. */
  public void publishFrame() {
    egress.publishFrame(clients.count());
    clients.shedBacklog(engine.fanOut()::backlogBytes);
  }

  /** Closes every connection and saves positions. */
  public void shutDown() {
    clients.closeAll();
    egress.publishFrame(0);
    checkpoints.saveAll(sessions.all());
  }

  private Session session(int number) {
    return engine.fanOut().view(number).client();
  }
}
