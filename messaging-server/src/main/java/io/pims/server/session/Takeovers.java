package io.pims.server.session;

import io.pims.engine.Body;
import io.pims.registry.Registry;
import io.pims.registry.RegistryChange;
import io.pims.registry.StoredClient;
import io.pims.registry.StoredObject;
import io.pims.server.registry.Transaction;
import io.pims.wire.ErrorCode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Sessions that change servers through a shared registry, whose rows say who holds each. */
final class Takeovers {
  private static final long AUDIT_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** How long a session that is being taken waits for the rest of its objects to go. */
  private static final long PARTING_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final Shared shared;
  private final Sessions sessions;
  private final Clients clients;
  private final Set<String> claiming = new HashSet<>();
  private long auditedAtNanos;
  private boolean auditing;

  Takeovers(Shared shared, Sessions sessions, Clients clients) {
    this.shared = shared;
    this.sessions = sessions;
    this.clients = clients;
    auditedAtNanos = shared.nowNanos;
  }

  /** Whether the session is on its way in or out, so that a resume has to wait. */
  boolean isInTransit(String key) {
    return claiming.contains(key) || shared.taken.containsKey(sessions.byKey(key));
  }

  /**
   * Takes the session from whichever server holds it, if any does.
   *
   * @param then told whether the registry answered, before the session's linger starts
   */
  void claim(String key, Consumer<Boolean> then) {
    claiming.add(key);
    shared.registry.ask(
        registry -> registry.claim(key),
        stored -> {
          claiming.remove(key);
          boolean outbid = stored.isPresent() && isOutbid(stored.get());
          Optional<Session> session = stored.filter(client -> !outbid).map(this::adopt);
          then.accept(!outbid);
          session.filter(adopted -> adopted.client == null).ifPresent(sessions::leave);
        },
        () -> {
          claiming.remove(key);
          then.accept(false);
        });
  }

  /** Saves the session's positions for the server that will claim it, and offers its objects. */
  void offer(Session session, Runnable onOffered, Runnable onFailure) {
    RegistryChange checkpoint =
        new RegistryChange.Checkpoint(
            session.objects.values().stream().map(OwnedObject::checkpoint).toList());
    session.writing = true;
    shared.registry.submit(
        new Transaction() {
          @Override
          public List<RegistryChange> changes(List<String> newIds) {
            return List.of(checkpoint);
          }

          @Override
          public List<RegistryChange> undo() {
            return List.of();
          }

          @Override
          public void committed() {
            sessions.written(session);
            session.objects.values().forEach(object -> shared.engine.offer(object.body));
            onOffered.run();
          }

          @Override
          public void failed() {
            sessions.written(session);
            onFailure.run();
          }
        });
  }

  /** Lets go of the sessions that other servers have taken, once their clients have had it all. */
  void releaseTaken() {
    if (shared.taken.isEmpty()) {
      return;
    }
    for (Map.Entry<Session, Long> taken : Map.copyOf(shared.taken).entrySet()) {
      Session session = taken.getKey();
      if (session.client != null) {
        session.client.sendNow();
      }
      boolean allSent = session.client == null || session.client.outbox.bytes() == 0;
      if ((session.objects.isEmpty() && allSent)
          || shared.nowNanos - taken.getValue() > PARTING_NANOS) {
        release(session);
      }
    }
  }

  /**
   * Compares the sessions with the registry now and then. No claim reaches a server that was cut
   * off if the objects are removed meanwhile, and a claim that timed out may yet have been written.
   */
  void auditIfDue() {
    if (!shared.registry.isShared() || auditing || shared.nowNanos - auditedAtNanos < AUDIT_NANOS) {
      return;
    }
    auditing = true;
    auditedAtNanos = shared.nowNanos;
    Set<String> expected = new HashSet<>(claiming);
    List<Session> written = new ArrayList<>();
    for (Session session : sessions.all()) {
      expected.add(session.key);
      if (!session.objects.isEmpty()) {
        written.add(session);
      }
    }
    shared.registry.ask(
        Registry::clientKeys, keys -> reconcile(keys, written, expected), () -> auditing = false);
  }

  private void reconcile(Set<String> held, List<Session> written, Set<String> expected) {
    auditing = false;
    for (Session session : written) {
      if (!held.contains(session.key) && !session.objects.isEmpty()) {
        shared.taken.putIfAbsent(session, shared.nowNanos);
      }
    }
    for (String key : held) {
      if (!expected.contains(key) && sessions.byKey(key) == null && !claiming.contains(key)) {
        claim(key, answered -> {});
      }
    }
  }

  private void release(Session session) {
    shared.taken.remove(session);
    if (session.client != null) {
      clients.close(
          session.client,
          CloseReason.MOVED,
          ErrorCode.UNAUTHORIZED,
          "the session was resumed on another server");
    }
    sessions.end(session, true);
  }

  /** Whether a third server has claimed it since. */
  private boolean isOutbid(StoredClient client) {
    return client.objects().stream()
        .anyMatch(
            object -> {
              Body known = shared.engine.knownObject(object.id());
              return known != null && known.epoch() >= object.epoch();
            });
  }

  private Session adopt(StoredClient client) {
    shared.meters.takeovers.increment();
    return sessions.adopt(
        new StoredClient(
            client.key(), client.linger(), client.objects().stream().map(this::freshest).toList()));
  }

  /** What the last owner streamed here is newer than its last checkpoint. */
  private StoredObject freshest(StoredObject stored) {
    Body known = shared.engine.knownObject(stored.id());
    return known == null || !known.isExact()
        ? stored
        : new StoredObject(
            stored.id(), stored.epoch(), stored.profile(), known.situation(), stored.persistent());
  }
}
