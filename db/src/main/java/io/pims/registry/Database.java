package io.pims.registry;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.net.UnknownHostException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;

/** A pool of connections with the registry's schema. Subclasses hold what differs by product. */
abstract sealed class Database implements AutoCloseable permits EmbeddedDatabase, SharedDatabase {
  /**
   * Allows for a cold start on a busy machine. The server refuses waiting clients sooner than this.
   */
  private static final long CONNECTION_WAIT_MS = 10_000;

  private static final long VALIDATION_MS = 1000;

  /** Flyway uses two connections at once, and a third holds the migration lock. */
  private static final int MAX_CONNECTIONS = 3;

  /** The statements of one transaction. */
  interface Work<T> {
    T run(Sql sql) throws SQLException;
  }

  final HikariDataSource pool;

  /** Connects at once, and throws an unchecked exception if that fails. */
  Database(HikariConfig config) {
    config.setPoolName("pims-registry");
    config.setMinimumIdle(1);
    config.setMaximumPoolSize(MAX_CONNECTIONS);
    config.setConnectionTimeout(CONNECTION_WAIT_MS);
    config.setValidationTimeout(VALIDATION_MS);
    config.setAutoCommit(false);
    // MySQL's default level locks gaps between rows, and so deadlocks servers that share no row.
    config.setTransactionIsolation("TRANSACTION_READ_COMMITTED");
    pool = new HikariDataSource(config);
  }

  /** Brings the schema up to date. */
  abstract void migrate() throws RegistryException;

  /** Returns once the transaction is on the device. */
  abstract void commit(Connection connection) throws SQLException;

  /** Says which database failed and why. */
  abstract RegistryException failure(Exception cause);

  <T> T transact(Work<T> work) throws RegistryException {
    // The pool rolls back a connection that is returned with work uncommitted.
    try (Connection connection = pool.getConnection()) {
      T result = work.run(new Sql(connection));
      commit(connection);
      return result;
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /**
   * Runs the migrations.
   *
   * @param bytesType the column type for up to 16 MiB of bytes
   * @param exactText what makes a text column compare byte by byte
   */
  final void runMigrations(String bytesType, String exactText) throws RegistryException {
    try {
      Flyway.configure(Database.class.getClassLoader())
          .dataSource(pool)
          .locations("classpath:io/pims/registry/migration")
          .failOnMissingLocations(true)
          .placeholders(Map.of("bytes", bytesType, "exact", exactText))
          .table("pims_schema_history")
          // The database may already hold other programs' tables.
          .baselineOnMigrate(true)
          .baselineVersion("0")
          .load()
          .migrate();
    } catch (FlywayException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    pool.close();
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
