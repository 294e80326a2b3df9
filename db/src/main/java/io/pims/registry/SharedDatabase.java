package io.pims.registry;

import com.zaxxer.hikari.HikariConfig;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** A MySQL or MariaDB database that several servers may use at once. */
final class SharedDatabase extends Database {
  /** Connector/J settings that apply unless the URL has its own. It has no timeouts by default. */
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "connectTimeout", "10000",
          "socketTimeout", "30000",
          "rewriteBatchedStatements", "true",
          "useLocalSessionState", "true");

  /** Lock names are global to the database server, and at most 64 characters long. */
  private static final String MIGRATION_LOCK = "LEFT(CONCAT('pims-', DATABASE()), 64)";

  private static final int MIGRATION_WAIT_S = 25;

  private static final int PLUGIN_NOT_LOADED = 1524;

  private final MySqlUrl url;

  private SharedDatabase(MySqlUrl url) {
    super(config(url));
    this.url = url;
  }

  static SharedDatabase open(String jdbcUrl) throws RegistryException {
    MySqlUrl url = MySqlUrl.parse(jdbcUrl);
    try {
      return new SharedDatabase(url);
    } catch (RuntimeException e) {
      throw failure(url, e);
    }
  }

  /**
   * Takes a lock of its own, because Flyway's does not cover the check for an empty database, where
   * first starts race.
   */
  @Override
  void migrate() throws RegistryException {
    try (Connection connection = pool.getConnection()) {
      var sql = new Sql(connection);
      if (connection.getCatalog() == null || connection.getCatalog().isEmpty()) {
        throw new SQLException("the URL names no database, as in jdbc:mysql://HOST/DATABASE");
      }
      String lock = "SELECT GET_LOCK(" + MIGRATION_LOCK + ", ?)";
      if (!sql.query(lock, row -> row.getBoolean(1), MIGRATION_WAIT_S).get(0)) {
        throw new SQLTimeoutException(
            "another server has been migrating it for " + MIGRATION_WAIT_S + " s");
      }
      try {
        runMigrations("MEDIUMBLOB", "CHARACTER SET ascii COLLATE ascii_bin");
      } finally {
        sql.query("SELECT RELEASE_LOCK(" + MIGRATION_LOCK + ")", row -> row.getBoolean(1));
      }
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  @Override
  void commit(Connection connection) throws SQLException {
    connection.commit();
  }

  @Override
  RegistryException failure(Exception cause) {
    return failure(url, cause);
  }

  private static RegistryException failure(MySqlUrl url, Exception cause) {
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

  private static HikariConfig config(MySqlUrl url) {
    var config = new HikariConfig();
    config.setDriverClassName("com.mysql.cj.jdbc.Driver");
    // The pool and Flyway log the URL, so the settings, password among them, go in beside it.
    config.setJdbcUrl(url.toString());
    DEFAULTS.forEach(config::addDataSourceProperty);
    url.settings().forEach(config::addDataSourceProperty);
    return config;
  }
}
