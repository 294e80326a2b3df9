package io.pims.server.session;

import io.pims.registry.RegistryChange;
import io.pims.registry.StoredClient;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The life of sessions: opened by a hello, left by a connection, resumed, and ended. */
final class Sessions {
  private final Shared shared;
  private final Map<String, Session> byKey = new HashMap<>();

  /** Without a connection, and with objects that go when the linger has passed. */
  private final Set<Session> lingering = new LinkedHashSet<>();

  /** Ended while a transaction was under way, and whether persistent objects go too. */
  private final Map<Session, Boolean> ending = new LinkedHashMap<>();

  Sessions(Shared shared) {
    this.shared = shared;
  }

  Collection<Session> all() {
    return byKey.values();
  }

  /** Brings back what an earlier run stored, as if each client had just vanished. */
  void restore(List<StoredClient> clients) {
    clients.forEach(client -> leave(adopt(client)));
  }

  Session adopt(StoredClient client) {
    Session session = new Session(client.key(), client.linger(), shared);
    session.stored = true;
    client.objects().forEach(session::add);
    byKey.put(session.key, session);
    return session;
  }

  @Nullable Session byKey(String key) {
    return byKey.get(key);
  }

  @Nullable Session find(@Nullable String secret) {
    Session session = secret == null ? null : byKey.get(Secrets.key(secret));
    if (session != null && lingering.contains(session) && hasExpired(session)) {
      end(session, false);
      return byKey.get(session.key);
    }
    return session;
  }

  Session open(String secret, Duration linger) {
    Session session = new Session(Secrets.key(secret), linger, shared);
    byKey.put(session.key, session);
    return session;
  }

  void resume(Session session, Duration linger) {
    lingering.remove(session);
    if (session.stored && !linger.equals(session.linger)) {
      shared.registry.writeSoon(new RegistryChange.PutClient(session.key, linger));
    }
    session.linger = linger;
  }

  /** Starts the linger. */
  void leave(Session session) {
    session.leftAtNanos = shared.nowNanos;
    lingering.add(session);
    if (session.linger.isZero()) {
      end(session, false);
    }
  }

  /** Removes its objects. With persistent ones left, it stays to be resumed. */
  void end(Session session, boolean persistentToo) {
    lingering.remove(session);
    if (session.writing) {
      ending.merge(session, persistentToo, Boolean::logicalOr);
      return;
    }
    List<OwnedObject> going =
        session.objects.values().stream()
            .filter(object -> persistentToo || !object.persistent)
            .toList();
    List<RegistryChange.RemoveObjects.Entry> removals =
        going.stream().map(OwnedObject::removal).toList();
    going.forEach(session::remove);
    if (session.objects.isEmpty()) {
      shared.allowances.forget(session);
      if (byKey.remove(session.key, session) && session.stored) {
        shared.registry.writeSoon(new RegistryChange.RemoveClient(session.key));
      }
    } else if (!removals.isEmpty()) {
      shared.registry.writeSoon(new RegistryChange.RemoveObjects(removals));
    }
  }

  /** A transaction of the session has ended. */
  void written(Session session) {
    session.writing = false;
    Boolean persistentToo = ending.remove(session);
    if (persistentToo != null) {
      end(session, persistentToo);
    }
  }

  void expire() {
    lingering.stream().filter(this::hasExpired).toList().forEach(session -> end(session, false));
  }

  private boolean hasExpired(Session session) {
    return shared.nowNanos - session.leftAtNanos >= session.linger.toNanos();
  }
}
