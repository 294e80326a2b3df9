package io.pims.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.security.SecureRandom;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Gives a name in a shared registry to one running server. The server's connection holds a named
 * lock, so no two connections ever write under one name. Its heartbeats in {@code pims_lease} keep
 * the name while it replaces a broken connection.
 */
final class NameLease {
  private static final String LOCK = "SHA2(CONCAT(HEX(DATABASE()), '/', HEX(?)), 256)";

  /** A live server connects again and sends a heartbeat within this time. */
  private static final long GRACE_NANOS = SECONDS.toNanos(3);

  private static final long POLL_NANOS = MILLISECONDS.toNanos(100);

  private record Row(long holder, long heartbeats) {}

  private final String name;
  private final byte[] key;
  private final long holder = new SecureRandom().nextLong();

  NameLease(String name) throws RegistryException {
    this.name = name;
    key = name.getBytes(UTF_8);
    if (key.length > ServerTable.MAX_NAME_BYTES) {
      throw new RegistryException(
          "the server's name must be at most %s bytes, got %s"
              .formatted(ServerTable.MAX_NAME_BYTES, key.length));
    }
  }

  /** Waits until the last holder is known to be alive or gone. A refusal writes nothing. */
  NameLease acquire(Sql sql) throws SQLException, RegistryException {
    long startNanos = System.nanoTime();
    List<Row> first = read(sql);
    for (List<Row> now = first; now.isEmpty() || now.equals(first); now = read(sql)) {
      long waitedNanos = System.nanoTime() - startNanos;
      if ((now.isEmpty() || waitedNanos > GRACE_NANOS) && tryLock(sql)) {
        sql.update("REPLACE INTO pims_lease VALUES (?, ?, 0)", key, holder);
        return this;
      } else if (waitedNanos > SECONDS.toNanos(SharedDatabase.PATIENCE_SECONDS)) {
        break;
      }
      LockSupport.parkNanos(POLL_NANOS);
    }
    throw new RegistryException(
        "a running server has the name '" + name + "' in this registry; choose another --name");
  }

  /** Takes the lock for a new connection, if the name is still this server's. */
  void reacquire(Sql sql) throws SQLException, RegistryException {
    if (read(sql).stream().noneMatch(row -> row.holder() == holder)) {
      throw new NameLostException(name);
    } else if (!sql.test("SELECT GET_LOCK(" + LOCK + ", 1)", key)) {
      throw new SQLException("the database has not yet ended this server's last connection");
    }
    renew(sql);
  }

  NameLease renew(Sql sql) throws SQLException, NameLostException {
    String beat = "UPDATE pims_lease SET heartbeats = heartbeats + 1 WHERE name = ? AND holder = ?";
    if (sql.update(beat, key, holder) == 0) {
      throw new NameLostException(name);
    }
    return this;
  }

  /** Lets the next start go ahead without waiting. The lock goes with the connection. */
  NameLease release(Sql sql) throws SQLException {
    sql.update("DELETE FROM pims_lease WHERE name = ? AND holder = ?", key, holder);
    return this;
  }

  /** Never queues for the lock, which would snatch it from a live server that is reconnecting. */
  private boolean tryLock(Sql sql) throws SQLException {
    return sql.test("SELECT GET_LOCK(" + LOCK + ", 0)", key);
  }

  private List<Row> read(Sql sql) throws SQLException {
    return sql.query(
        "SELECT holder, heartbeats FROM pims_lease WHERE name = ?",
        row -> new Row(row.getLong(1), row.getLong(2)),
        key);
  }
}
