package io.pims.registry;

import io.pims.registry.RegistryChange.InsertObjects;
import io.pims.registry.RegistryChange.PutClient;
import io.pims.registry.RegistryChange.RemoveClient;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Locks the rows of a transaction before it starts, and never waits for one. A server has a single
 * connection, so waiting for one client's row would hold up all its clients.
 */
final class RowLocks {
  private RowLocks() {}

  static void lock(Sql sql, RowOwner owner, List<? extends RegistryChange> changes)
      throws SQLException, RowsLockedException {
    var clients = new HashSet<String>();
    var objects = new HashSet<String>();
    var locked = new HashSet<String>();
    for (RegistryChange change : changes) {
      if (change instanceof PutClient put) {
        clients.add(put.key());
      } else if (change instanceof RemoveClient remove) {
        clients.add(remove.key());
        if (!tryLockObjectsOf(sql, owner.identity(), remove.key())) {
          locked.add(remove.key());
        }
      } else if (change instanceof InsertObjects insert) {
        clients.add(insert.clientKey());
      } else {
        objects.addAll(change.keys());
      }
    }
    locked.addAll(tryLock(sql, "pims_client", "client_key", clients));
    locked.addAll(tryLock(sql, "pims_object", "id", objects));
    if (!locked.isEmpty()) {
      throw new RowsLockedException(locked);
    }
  }

  /** Locks a client and its objects, whichever server holds them. */
  static void lockClient(Sql sql, String key) throws SQLException, RowsLockedException {
    if (!tryLock(sql, "pims_client", "client_key", Set.of(key)).isEmpty()) {
      throw new RowsLockedException(Set.of(key));
    }
    for (String server : sql.texts("SELECT server_id FROM pims_client WHERE client_key = ?", key)) {
      if (!tryLockObjectsOf(sql, server, key)) {
        throw new RowsLockedException(Set.of(key));
      }
    }
  }

  private static boolean tryLockObjectsOf(Sql sql, String server, String key) throws SQLException {
    String query = "SELECT id FROM pims_object WHERE server_id = ? AND client_key = ?";
    return tryLock(sql, "pims_object", "id", sql.texts(query, server, key)).isEmpty();
  }

  /** Returns the keys whose rows exist and are locked by another transaction. */
  private static List<String> tryLock(Sql sql, String table, String column, Collection<String> keys)
      throws SQLException {
    String query = "SELECT %1$s FROM %2$s WHERE %1$s IN ".formatted(column, table);
    var missed = new HashSet<>(keys);
    sql.textsAmong(query, keys, " FOR UPDATE SKIP LOCKED").forEach(missed::remove);
    return sql.textsAmong(query, missed, "");
  }
}
