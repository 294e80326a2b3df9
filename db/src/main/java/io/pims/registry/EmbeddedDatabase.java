package io.pims.registry;

import com.zaxxer.hikari.HikariConfig;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.h2.api.ErrorCode;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.mvstore.MVStore;

/** An H2 file in a data folder. */
final class EmbeddedDatabase extends Database {
  private static final String SETTINGS =
      ";MODE=MySQL;DATABASE_TO_LOWER=TRUE"
          // By default H2 acknowledges a commit first and writes it later, on another thread.
          + ";WRITE_DELAY=0"
          // Each commit is forced to the device, so the space it freed can be used again at once.
          + ";RETENTION_TIME=0"
          // The server closes the registry itself, after its last checkpoint.
          + ";DB_CLOSE_ON_EXIT=FALSE;MAX_COMPACT_TIME=0;TRACE_LEVEL_FILE=0;QUERY_CACHE_SIZE=32";

  private static final int COMMITS_PER_COMPACTION = 64;
  private static final int WANTED_FILL_PERCENT = 50;
  private static final int COMPACTION_BYTES = 1 << 20;

  /** H2's file lock keeps out other processes, but it shares a file within one. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path folder;
  private long commits;

  private EmbeddedDatabase(Path folder) {
    super(config(folder));
    this.folder = folder;
  }

  static EmbeddedDatabase open(Path dataFolder) throws RegistryException {
    Path folder = create(dataFolder);
    if (!HELD.add(folder)) {
      throw inUse(folder);
    }
    try {
      return new EmbeddedDatabase(folder);
    } catch (RuntimeException e) {
      HELD.remove(folder);
      boolean locked =
          e.getCause() instanceof SQLException cause
              && cause.getErrorCode() == ErrorCode.DATABASE_ALREADY_OPEN_1;
      throw locked ? inUse(folder) : failure(folder, e);
    }
  }

  @Override
  void migrate() throws RegistryException {
    runMigrations("VARBINARY(16777215)", "");
  }

  @Override
  void commit(Connection connection) throws SQLException {
    connection.commit();
    sync(connection);
    // Without a write delay H2 does no housekeeping, and one live page pins a whole old commit.
    if (++commits % COMMITS_PER_COMPACTION == 0
        && store(connection).compact(WANTED_FILL_PERCENT, COMPACTION_BYTES)) {
      sync(connection);
    }
  }

  @Override
  RegistryException failure(Exception cause) {
    return failure(folder, cause);
  }

  private static RegistryException failure(Path folder, Exception cause) {
    return new RegistryException("the registry in " + folder + " failed: " + reason(cause));
  }

  @Override
  public void close() {
    if (!pool.isClosed()) {
      super.close();
      HELD.remove(folder);
    }
  }

  private static void sync(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute("CHECKPOINT SYNC");
    }
  }

  private static MVStore store(Connection connection) throws SQLException {
    var session = (SessionLocal) connection.unwrap(JdbcConnection.class).getSession();
    return session.getDatabase().getStore().getMvStore();
  }

  private static HikariConfig config(Path folder) {
    var config = new HikariConfig();
    config.setDriverClassName("org.h2.Driver");
    config.setJdbcUrl("jdbc:h2:file:" + folder.resolve("registry") + SETTINGS);
    // H2 lets go of the file whenever its last connection closes.
    config.setMaxLifetime(0);
    config.setIdleTimeout(0);
    return config;
  }

  private static Path create(Path folder) throws RegistryException {
    try {
      Path real = Files.createDirectories(folder).toRealPath();
      if (real.toString().contains(";")) {
        throw unusable(real, "H2 takes no path with a ';' in it");
      }
      if (!Files.isWritable(real)) {
        throw unusable(real, "permission denied");
      }
      return real;
    } catch (FileAlreadyExistsException e) {
      throw unusable(folder, e.getFile() + " is not a folder");
    } catch (AccessDeniedException e) {
      throw unusable(folder, "permission denied");
    } catch (IOException e) {
      throw unusable(folder, reason(e));
    }
  }

  private static RegistryException inUse(Path folder) {
    return unusable(folder, "another server holds it");
  }

  private static RegistryException unusable(Path folder, String reason) {
    return new RegistryException("cannot use the data folder " + folder + ": " + reason);
  }
}
