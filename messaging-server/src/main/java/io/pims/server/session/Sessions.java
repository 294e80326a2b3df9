package io.pims.server.session;

import io.pims.engine.tick.Pipeline;
import io.pims.registry.StoredClient;
import io.pims.server.access.Grant;
import io.pims.server.registry.RegistryWriter;
import io.pims.server.timer.Timers;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The sessions that this server holds, by key and by their tokens' subjects. */
final class Sessions {
  private final Pipeline<Session> engine;
  private final RegistryWriter registry;
  private final Timers timers;
  private final IntConsumer onPublished;
  private final Map<String, Session> byKey = new HashMap<>();
  private final Map<String, Set<Session>> bySubject = new HashMap<>();

  Sessions(
      Pipeline<Session> engine, RegistryWriter registry, Timers timers, IntConsumer onPublished) {
    this.engine = engine;
    this.registry = registry;
    this.timers = timers;
    this.onPublished = onPublished;
  }

  Collection<Session> all() {
    return byKey.values();
  }

  @Nullable Session byKey(String key) {
    return byKey.get(key);
  }

  Set<Session> ofSubject(String subject) {
    return bySubject.getOrDefault(subject, Set.of());
  }

  Session open(String key, Duration linger) {
    Session session = new Session(key, linger, engine, registry, timers, onPublished, this::forget);
    byKey.put(key, session);
    return session;
  }

  /** Opens a session that the registry holds, with its objects. */
  Session restore(StoredClient stored) {
    Session session = open(stored.key(), stored.linger());
    session.isStored = true;
    stored.objects().forEach(session.objects::add);
    return session;
  }

  /** Puts the session under a token, instead of the one that it had. */
  void assign(Session session, Grant grant) {
    leaveSubject(session);
    session.grant = grant;
    if (!grant.equals(Grant.EVERYTHING)) {
      bySubject.computeIfAbsent(grant.subject(), subject -> new HashSet<>()).add(session);
    }
  }

  private void forget(Session session) {
    byKey.remove(session.key, session);
    leaveSubject(session);
  }

  private void leaveSubject(Session session) {
    Set<Session> ofSubject = bySubject.get(session.grant.subject());
    if (ofSubject != null && ofSubject.remove(session) && ofSubject.isEmpty()) {
      bySubject.remove(session.grant.subject());
    }
  }
}
