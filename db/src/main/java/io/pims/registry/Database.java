package io.pims.registry;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.pims.registry.RegistryChange.Checkpoint;
import java.io.IOException;
import java.net.UnknownHostException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.jspecify.annotations.Nullable;

/** One connection to the registry's schema. Subclasses hold what differs by product. */
abstract sealed class Database implements AutoCloseable permits EmbeddedDatabase, SharedDatabase {
  /** Flyway uses two connections at once, and a third holds the migration lock. */
  private static final int MIGRATION_CONNECTIONS = 3;

  /** The statements of one transaction. */
  interface Work<T> {
    T run(Sql sql) throws SQLException, RegistryException;
  }

  private @Nullable Connection connection;
  private boolean closed;

  /** Opens a connection, at the first call and after a failure has ended the last one. */
  abstract Connection connect() throws SQLException, IOException, RegistryException;

  /** Returns once the transaction is on the device. */
  abstract void commit(Connection committing) throws SQLException, IOException;

  /** Says which database failed and why. */
  abstract RegistryException failure(Exception cause);

  /** Shows that this server is alive, and finds out whether the database is. */
  abstract void heartbeat() throws RegistryException;

  /** Stores each situation whose object has that epoch. Of two for one object, the later wins. */
  abstract void saveSituations(Sql sql, List<Checkpoint.Entry> entries) throws SQLException;

  /** Makes {@code pims_object} hold all saved situations. Call it before reading them. */
  abstract void flushSituations(Sql sql) throws SQLException;

  /** Whether a failed transaction's connection may be used again, if it can be rolled back. */
  abstract boolean reusesConnections();

  <T> T transact(Work<T> work) throws RegistryException {
    if (closed) {
      throw new RegistryException("the registry is closed");
    }
    boolean committed = false;
    try {
      if (connection == null) {
        connection = connect();
      }
      T result = work.run(new Sql(connection));
      commit(connection);
      committed = true;
      return result;
    } catch (SQLException | IOException e) {
      throw failure(e);
    } finally {
      if (!committed && !(rollBack() && reusesConnections())) {
        disconnect();
      }
    }
  }

  /** As {@link #transact}, but waits for rows that another server has locked. For a start. */
  <T> T transactPatiently(Work<T> work) throws RegistryException {
    return transact(work);
  }

  final @Nullable Connection connection() {
    return connection;
  }

  final void disconnect() {
    if (connection != null) {
      closeQuietly(connection);
      connection = null;
    }
  }

  private boolean rollBack() {
    try {
      if (connection != null) {
        connection.rollback();
      }
      return true;
    } catch (SQLException e) {
      return false;
    }
  }

  /** Gives up the folder or the name, and disconnects. */
  abstract void release();

  @Override
  public final void close() {
    if (!closed) {
      release();
      closed = true;
    }
  }

  static void closeQuietly(Connection broken) {
    try {
      broken.close();
    } catch (SQLException ignored) {
      // Whatever was acknowledged is durable already, and the rest is to be lost.
    }
  }

  /** Connects at once, and throws an unchecked exception if that fails. */
  static HikariDataSource migrationPool(HikariConfig config) {
    config.setPoolName("pims-migration");
    config.setMinimumIdle(1);
    config.setMaximumPoolSize(MIGRATION_CONNECTIONS);
    config.setAutoCommit(false);
    return new HikariDataSource(config);
  }

  /**
   * Brings the schema up to date, or throws an unchecked exception.
   *
   * @param bytesType the column type for up to 16 MiB of bytes
   * @param exactText what makes a text column compare byte by byte
   */
  static void runMigrations(DataSource source, String bytesType, String exactText) {
    Flyway.configure(Database.class.getClassLoader())
        .dataSource(source)
        .locations("classpath:io/pims/registry/migration")
        .failOnMissingLocations(true)
        .placeholders(Map.of("bytes", bytesType, "exact", exactText))
        .table("pims_schema_history")
        // The database may already hold other programs' tables.
        .baselineOnMigrate(true)
        .baselineVersion("0")
        .load()
        .migrate();
  }

  /** The first line of the innermost message, which is the one that names the trouble. */
  static String reason(Throwable failure) {
    Throwable cause = failure.getCause();
    if (cause != null && cause.getMessage() != null) {
      return reason(cause);
    }
    String message = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    return failure instanceof UnknownHostException ? "unknown host " + message : message;
  }
}
