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

/** An H2 file in a data folder. */
final class EmbeddedDatabase extends Database {
  private static final String SETTINGS =
      ";MODE=MySQL;DATABASE_TO_LOWER=TRUE"
          // By default H2 acknowledges a commit first and writes it later, on another thread.
          + ";WRITE_DELAY=0"
          // If H2 is killed while it overwrites an old chunk, it reopens at an earlier commit and
          // loses acknowledged ones. So the file only grows until it is rewritten whole.
          + ";REUSE_SPACE=FALSE"
          // The server closes the registry itself, after its last checkpoint.
          + ";DB_CLOSE_ON_EXIT=FALSE;MAX_COMPACT_TIME=0;TRACE_LEVEL_FILE=0;QUERY_CACHE_SIZE=32";

  private static final long MIN_REWRITE_BYTES = 8 << 20;
  private static final int GROWTH_PER_REWRITE = 8;

  private final Path folder;
  private final FolderLock lock;
  private long rewriteAtBytes = MIN_REWRITE_BYTES;

  private EmbeddedDatabase(Path folder, FolderLock lock) {
    super(config(folder));
    this.folder = folder;
    this.lock = lock;
  }

  static EmbeddedDatabase open(Path dataFolder) throws RegistryException {
    Path folder = create(dataFolder);
    FolderLock lock;
    try {
      lock = FolderLock.take(folder);
    } catch (IOException e) {
      throw unusable(folder, reason(e));
    }
    try {
      return new EmbeddedDatabase(folder, lock);
    } catch (RuntimeException e) {
      lock.close();
      throw failure(folder, e);
    }
  }

  @Override
  void migrate() throws RegistryException {
    runMigrations("VARBINARY(16777215)", "");
  }

  @Override
  void commit(Connection connection) throws SQLException {
    connection.commit();
    execute(connection, "CHECKPOINT SYNC");
  }

  @Override
  <T> T transact(Work<T> work) throws RegistryException {
    if (fileBytes() >= rewriteAtBytes) {
      try {
        rewrite();
      } catch (SQLException e) {
        throw failure(e);
      }
    }
    return super.transact(work);
  }

  /** H2 closes the file, copies what is live to a new one, and renames that over it. */
  private void rewrite() throws SQLException {
    Connection connection = pool.getConnection();
    try {
      execute(connection, "SHUTDOWN COMPACT");
    } finally {
      pool.getHikariPoolMXBean().softEvictConnections();
      pool.evictConnection(connection);
    }
    rewriteAtBytes = Math.max(MIN_REWRITE_BYTES, GROWTH_PER_REWRITE * fileBytes());
  }

  private long fileBytes() {
    return folder.resolve("registry.mv.db").toFile().length();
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
      lock.close();
    }
  }

  private static void execute(Connection connection, String command) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(command);
    }
  }

  private static HikariConfig config(Path folder) {
    var config = new HikariConfig();
    config.setDriverClassName("org.h2.Driver");
    config.setJdbcUrl("jdbc:h2:file:" + folder.resolve("registry") + SETTINGS);
    // H2 closes the file with its last connection, and is slow to open it again.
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

  private static RegistryException unusable(Path folder, String reason) {
    return new RegistryException("cannot use the data folder " + folder + ": " + reason);
  }
}
