package io.pims.registry;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.pims.registry.RegistryChange.Checkpoint;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A MySQL or MariaDB database that several servers may use at once. */
final class SharedDatabase extends Database {
  /** The database ends a connection that is silent for this long, which frees all its locks. */
  static final int SILENCE_SECONDS = 10;

  /** Long enough for the locks of a server that has lost power to go. */
  static final int PATIENCE_SECONDS = SILENCE_SECONDS + 5;

  /** Connector/J settings that apply unless the URL has its own. It has no timeouts by default. */
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "connectTimeout", "10000",
          "socketTimeout", "30000",
          "rewriteBatchedStatements", "true",
          "useLocalSessionState", "true");

  /** Lock names are global to the database server, and at most 64 characters long. */
  private static final String MIGRATION_LOCK = "LEFT(CONCAT('pims-', DATABASE()), 64)";

  private static final int MIGRATION_WAIT_SECONDS = 25;

  /** MySQL's least. {@link RowLocks} finds nearly all locks without waiting. */
  private static final int LOCK_WAIT_SECONDS = 1;

  /** A CASE is searched from the top for each row, so it is kept short. */
  private static final int SITUATIONS_PER_UPDATE = 100;

  private static final int PLUGIN_NOT_LOADED = 1524;

  private final MySqlUrl url;
  private final Properties settings = new Properties();
  private @Nullable NameLease lease;
  private long usedAtNanos;

  /** Connects at the first call. */
  SharedDatabase(String jdbcUrl) throws RegistryException {
    url = MySqlUrl.parse(jdbcUrl);
    // The pool and Flyway log the URL, so the settings, password among them, go in beside it.
    DEFAULTS.forEach(settings::setProperty);
    url.settings().forEach(settings::setProperty);
  }

  /** Brings the schema up to date, and holds the server's name until closed. */
  static SharedDatabase open(String jdbcUrl, String serverName) throws RegistryException {
    var database = new SharedDatabase(jdbcUrl);
    var lease = new NameLease(serverName);
    try {
      database.migrate();
      database.transactPatiently(lease::acquire);
    } catch (RegistryException e) {
      database.close();
      throw e;
    }
    database.lease = lease;
    return database;
  }

  /**
   * Takes a lock of its own, because Flyway's does not cover the check for an empty database, where
   * first starts race.
   */
  private void migrate() throws RegistryException {
    var config = new HikariConfig();
    config.setDriverClassName("com.mysql.cj.jdbc.Driver");
    config.setJdbcUrl(url.toString());
    config.setDataSourceProperties(settings);
    config.setConnectionInitSql(timeouts(MIGRATION_WAIT_SECONDS, MIGRATION_WAIT_SECONDS));
    try (HikariDataSource pool = migrationPool(config);
        Connection locking = pool.getConnection()) {
      if (locking.getCatalog() == null || locking.getCatalog().isEmpty()) {
        throw new SQLException("the URL names no database, as in jdbc:mysql://HOST/DATABASE");
      }
      String lock = "SELECT GET_LOCK(" + MIGRATION_LOCK + ", ?)";
      if (!new Sql(locking).test(lock, MIGRATION_WAIT_SECONDS)) {
        throw new SQLTimeoutException(
            "another server has been migrating it for " + MIGRATION_WAIT_SECONDS + " s");
      }
      runMigrations(pool, "MEDIUMBLOB", "CHARACTER SET ascii COLLATE ascii_bin");
    } catch (SQLException | RuntimeException e) {
      throw failure(e);
    }
  }

  @Override
  Connection connect() throws SQLException, RegistryException {
    Connection opened = DriverManager.getConnection(url.toString(), settings);
    try {
      opened.setAutoCommit(false);
      // MySQL's default level locks gaps between rows, and so deadlocks servers that share no row.
      opened.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
      var sql = new Sql(opened);
      sql.update(timeouts(SILENCE_SECONDS, LOCK_WAIT_SECONDS));
      if (lease != null) {
        lease.reacquire(sql);
        opened.commit();
      }
      return opened;
    } catch (SQLException | RegistryException e) {
      closeQuietly(opened);
      throw e;
    }
  }

  private static String timeouts(int silenceSeconds, int lockWaitSeconds) {
    return ("SET SESSION wait_timeout = %1$s, net_read_timeout = %1$s, net_write_timeout = %1$s,"
            + " innodb_lock_wait_timeout = %2$s, lock_wait_timeout = %2$s")
        .formatted(silenceSeconds, lockWaitSeconds);
  }

  @Override
  <T> T transact(Work<T> work) throws RegistryException {
    if (System.nanoTime() - usedAtNanos > SECONDS.toNanos(SILENCE_SECONDS - 1)) {
      // After a pause of this process, the database has ended the connection or is about to.
      disconnect();
    }
    try {
      return super.transact(work);
    } finally {
      usedAtNanos = System.nanoTime();
    }
  }

  @Override
  <T> T transactPatiently(Work<T> work) throws RegistryException {
    return transact(
        sql -> {
          sql.update(timeouts(SILENCE_SECONDS, PATIENCE_SECONDS));
          T result = work.run(sql);
          sql.update(timeouts(SILENCE_SECONDS, LOCK_WAIT_SECONDS));
          return result;
        });
  }

  @Override
  void commit(Connection committing) throws SQLException {
    committing.commit();
  }

  /** The connection holds the server's name. */
  @Override
  boolean reusesConnections() {
    return true;
  }

  @Override
  void heartbeat() throws RegistryException {
    if (lease != null) {
      transact(lease::renew);
    }
  }

  /** Updates the rows themselves, since any server may claim one at any time. */
  @Override
  void saveSituations(Sql sql, List<Checkpoint.Entry> entries) throws SQLException {
    var latestByEpoch = new HashMap<Long, Map<String, Checkpoint.Entry>>();
    for (Checkpoint.Entry entry : entries) {
      latestByEpoch.computeIfAbsent(entry.epoch(), epoch -> new HashMap<>()).put(entry.id(), entry);
    }
    for (Map<String, Checkpoint.Entry> latest : latestByEpoch.values()) {
      for (var batch : Sql.batches(List.copyOf(latest.values()), SITUATIONS_PER_UPDATE)) {
        var values = new ArrayList<Object>();
        for (Checkpoint.Entry entry : batch) {
          values.add(entry.id());
          values.add(ValueFormat.encode(entry.situation()));
        }
        values.add(batch.get(0).epoch());
        batch.forEach(entry -> values.add(entry.id()));
        sql.update(
            "UPDATE pims_object SET situation = CASE id%s END WHERE epoch = ? AND id IN %s"
                .formatted(" WHEN ? THEN ?".repeat(batch.size()), Sql.placeholders(batch)),
            values.toArray());
      }
    }
  }

  @Override
  void flushSituations(Sql sql) {}

  @Override
  RegistryException failure(Exception cause) {
    String reason = url.hidePasswords(reason(cause));
    // To hide which accounts exist, MySQL gives an unknown user a random login plugin, which
    // may not be loaded.
    if (Stream.<Throwable>iterate(cause, Objects::nonNull, Throwable::getCause)
        .anyMatch(
            each -> each instanceof SQLException sql && sql.getErrorCode() == PLUGIN_NOT_LOADED)) {
      reason = "Access denied: the user is unknown, or else: " + reason;
    }
    return new RegistryException("the registry at " + url + " failed: " + reason);
  }

  @Override
  void release() {
    try {
      if (lease != null && connection() != null) {
        transact(lease::release);
      }
    } catch (RegistryException ignored) {
      // The lease then lapses, as after a crash.
    } finally {
      disconnect();
    }
  }
}
