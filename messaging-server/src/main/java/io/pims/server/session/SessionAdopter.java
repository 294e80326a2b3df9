package io.pims.server.session;

import io.pims.server.registry.RegistryWriter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Claims another server's sessions that have persistent objects, a batch at a time. */
final class SessionAdopter {
  /** Few enough that clients' own requests to the registry are not held up for long. */
  private static final int BATCH_SIZE = 32;

  private final RegistryWriter registry;
  private final Sessions sessions;
  private final SessionTransfers transfers;

  /** The names of the servers of which a batch is under way. */
  private final Set<String> busyWith = new HashSet<>();

  SessionAdopter(RegistryWriter registry, Sessions sessions, SessionTransfers transfers) {
    this.registry = registry;
    this.sessions = sessions;
    this.transfers = transfers;
  }

  void adoptSessionsOf(String server) {
    if (busyWith.add(server)) {
      registry.ask(
          database -> database.clientsWithPersistentObjects(server, BATCH_SIZE),
          keys -> adopt(server, keys),
          () -> busyWith.remove(server));
    }
  }

  /** Other servers may be at the same batch. A claim takes a session only from the named one. */
  private void adopt(String server, List<String> keys) {
    List<String> wanted =
        keys.stream()
            .filter(key -> sessions.byKey(key) == null && !transfers.isInTransit(key))
            .toList();
    Set<String> waiting = new HashSet<>(wanted);
    if (waiting.isEmpty()) {
      busyWith.remove(server);
    }
    for (String key : wanted) {
      transfers.claim(
          key,
          database -> database.claimFrom(server, key),
          answered -> {
            if (waiting.remove(key) && waiting.isEmpty()) {
              busyWith.remove(server);
              if (answered && keys.size() == BATCH_SIZE) {
                adoptSessionsOf(server);
              }
            }
          });
    }
  }
}
