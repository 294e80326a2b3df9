package io.pims.server.session;

import io.pims.engine.tick.Pipeline;
import io.pims.model.Situation;
import io.pims.registry.Registry;
import io.pims.registry.RegistryChange;
import io.pims.registry.StoredClient;
import io.pims.registry.StoredObject;
import io.pims.server.registry.Query;
import io.pims.server.registry.RegistryWriter;
import io.pims.server.timer.Timers;
import io.pims.store.ObjectStore;
import io.pims.wire.ErrorCode;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sessions that change servers through a shared registry, whose rows say who holds each. The new
 * server claims the rows, and then asks for the objects: their old server stops serving the session
 * and sends the latest of each. Only if that one doesn't answer is the last checkpoint used.
 */
final class SessionTransfers {
  private static final Duration AUDIT_PERIOD = Duration.ofSeconds(5);

  /** How long the old server has to answer. It must be well under {@link #PARTING_NANOS}. */
  private static final Duration REQUEST_PATIENCE = Duration.ofSeconds(1);

  /** How long a session that is being taken waits for the rest of its objects to go. */
  private static final long PARTING_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final Pipeline<Session> engine;
  private final RegistryWriter registry;
  private final Sessions sessions;
  private final Clients clients;
  private final Barriers barriers;
  private final Timers timers;
  private final ClientMeters meters;

  /** The keys of the sessions that this server is claiming. */
  private final Set<String> arriving = new HashSet<>();

  /** The sessions that another server has begun to take, and since when. */
  private final Map<Session, Long> leaving = new HashMap<>();

  private boolean isAuditing;

  SessionTransfers(
      Pipeline<Session> engine,
      RegistryWriter registry,
      Sessions sessions,
      Clients clients,
      Barriers barriers,
      Timers timers,
      ClientMeters meters) {
    this.engine = engine;
    this.registry = registry;
    this.sessions = sessions;
    this.clients = clients;
    this.barriers = barriers;
    this.timers = timers;
    this.meters = meters;
    if (isPossible()) {
      timers.repeat(AUDIT_PERIOD, this::audit);
    }
  }

  boolean isPossible() {
    return registry.isShared();
  }

  /** Whether the session is on its way in or out, so that a resume has to wait. */
  boolean isInTransit(String key) {
    return arriving.contains(key) || leaving.containsKey(sessions.byKey(key));
  }

  /**
   * Takes the session from whichever server holds it, if any does.
   *
   * @param then told whether the registry answered, before the session's linger starts
   */
  void claim(String key, Consumer<Boolean> then) {
    claim(key, database -> database.claim(key), then);
  }

  /** The same with a query that claims only on some condition. */
  void claim(String key, Query<Optional<StoredClient>> query, Consumer<Boolean> then) {
    arriving.add(key);
    registry.ask(
        query,
        stored -> {
          if (stored.isPresent()) {
            StoredClient client = stored.get();
            client.objects().forEach(each -> engine.replication().request(each.id(), each.epoch()));
            barriers.afterSyncOrTimeout(REQUEST_PATIENCE, () -> arrive(client, then));
          } else {
            arriving.remove(key);
            then.accept(true);
          }
        },
        () -> {
          arriving.remove(key);
          then.accept(false);
        });
  }

  /**
   * Has the session start leaving if the registry says that another server has claimed it, which
   * this one may not have heard yet. If the registry can't be asked, the session goes on.
   */
  void confirm(Session session, Runnable then) {
    if (!isPossible() || !registry.isUp() || !session.isStored) {
      then.run();
      return;
    }
    registry.ask(
        database -> database.holds(session.key),
        isHeld -> {
          if (!isHeld) {
            startLeaving(session);
          }
          then.run();
        },
        then);
  }

  /** Saves the session's positions for the server that will claim it, and offers its objects. */
  void offer(Client client, Session session, @Nullable BigInteger req, Runnable onOffered) {
    List<RegistryChange> checkpoint = List.of(checkpointOf(session));
    new RegistryRequest(client, session, req, this) {
      @Override
      public List<RegistryChange> changes(List<String> newIds) {
        return checkpoint;
      }

      @Override
      public List<RegistryChange> undo() {
        return List.of();
      }

      @Override
      void apply() {
        session.objects.all().forEach(object -> engine.offer(object.handle));
        onOffered.run();
      }
    }.submit(registry, Client.Wait.EVERYTHING, () -> {});
  }

  /** Another server has claimed one of the session's objects. */
  void superseded(Session session, String id) {
    session.objects.forget(id);
    startLeaving(session);
  }

  /**
   * Another server has the session's rows, so nothing more that its client sends is carried out.
   */
  void startLeaving(Session session) {
    session.isLeaving = true;
    leaving.putIfAbsent(session, timers.nowNanos());
  }

  /** Lets go of the sessions that other servers have taken, once their clients have had it all. */
  void releaseTaken() {
    if (!leaving.isEmpty()) {
      Map.copyOf(leaving).forEach(this::releaseIfDone);
    }
  }

  private void releaseIfDone(Session session, long sinceNanos) {
    Client client = session.client;
    boolean allSent = client == null || !client.outbox.hasNotices();
    if ((session.objects.isEmpty() && allSent) || timers.nowNanos() - sinceNanos > PARTING_NANOS) {
      leaving.remove(session);
      if (client != null) {
        String message = "the session was resumed on another server";
        clients.close(client, CloseReason.MOVED, ErrorCode.UNAUTHORIZED, message);
      }
      session.lifecycle.end(SessionLifecycle.Ending.TRANSFERRED);
    } else if (client != null) {
      client.outbox.sendNow();
    }
  }

  /**
   * Compares the sessions with the registry. No claim reaches a server that was cut off if the
   * objects are removed meanwhile, and a claim that timed out may yet have been written.
   */
  private void audit() {
    if (isAuditing) {
      return;
    }
    isAuditing = true;
    Set<String> expected = new HashSet<>(arriving);
    List<Session> written = new ArrayList<>();
    for (Session session : sessions.all()) {
      expected.add(session.key);
      if (!session.objects.isEmpty()) {
        written.add(session);
      }
    }
    registry.ask(
        Registry::clientKeys, keys -> reconcile(keys, written, expected), () -> isAuditing = false);
  }

  private void reconcile(Set<String> held, List<Session> written, Set<String> expected) {
    isAuditing = false;
    for (Session session : written) {
      if (!held.contains(session.key) && !session.objects.isEmpty()) {
        startLeaving(session);
      }
    }
    for (String key : held) {
      if (!expected.contains(key) && sessions.byKey(key) == null && !arriving.contains(key)) {
        claim(key, answered -> {});
      }
    }
  }

  private void arrive(StoredClient client, Consumer<Boolean> then) {
    arriving.remove(client.key());
    if (!client.objects().stream().allMatch(each -> engine.wins(each.id(), each.epoch()))) {
      // A third server has claimed it since.
      then.accept(false);
      return;
    }
    meters.takeovers.increment();
    List<StoredObject> objects = client.objects().stream().map(this::freshest).toList();
    Session session = sessions.restore(new StoredClient(client.key(), client.linger(), objects));
    registry.writeSoon(checkpointOf(session));
    then.accept(true);
    if (session.client == null) {
      session.lifecycle.disconnect();
    }
  }

  private static RegistryChange checkpointOf(Session session) {
    return new RegistryChange.Checkpoint(
        session.objects.all().stream().map(session.objects::checkpoint).toList());
  }

  /** What the last owner streamed here is newer than its last checkpoint. */
  private StoredObject freshest(StoredObject stored) {
    ObjectStore store = engine.store();
    int known = store.find(stored.id());
    if (known == ObjectStore.NONE || !store.isExact(known)) {
      return stored;
    }
    Situation streamed = store.sample(known).situation();
    return new StoredObject(
        stored.id(), stored.epoch(), stored.profile(), streamed, stored.persistent());
  }
}
