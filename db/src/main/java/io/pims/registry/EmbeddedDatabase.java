package io.pims.registry;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.pims.registry.RegistryChange.Checkpoint;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An H2 file in a data folder. */
final class EmbeddedDatabase extends Database {
  private static final long MIN_REWRITE_BYTES = 8 << 20;
  private static final int GROWTH_PER_REWRITE = 8;

  private final Path folder;
  private final FolderLock lock;
  private FileChecksum checksum;
  private @Nullable CheckpointLog log;
  private long rewriteAtBytes = MIN_REWRITE_BYTES;

  private EmbeddedDatabase(Path folder, FolderLock lock) {
    this.folder = folder;
    this.lock = lock;
    checksum = new FileChecksum(folder);
  }

  /** Checks the file, brings its schema up to date, and holds the folder until closed. */
  static EmbeddedDatabase open(Path dataFolder) throws RegistryException {
    Path folder = create(dataFolder);
    EmbeddedDatabase database;
    try {
      database = new EmbeddedDatabase(folder, FolderLock.take(folder));
    } catch (IOException e) {
      throw unusable(folder, reason(e));
    }
    try {
      database.transact(sql -> database.migrate());
      return database;
    } catch (RegistryException e) {
      database.close();
      throw e;
    }
  }

  private EmbeddedDatabase migrate() throws RegistryException {
    var config = new HikariConfig();
    config.setDriverClassName("org.h2.Driver");
    config.setJdbcUrl(H2File.url(folder));
    try (HikariDataSource pool = migrationPool(config)) {
      runMigrations(pool, "VARBINARY(16777215)", "");
      return this;
    } catch (RuntimeException e) {
      throw failure(e);
    }
  }

  /** H2 repairs a file by dropping commits, so it is given none that has not been checked. */
  @Override
  Connection connect() throws SQLException, IOException {
    log = null;
    checksum = FileChecksum.verify(folder);
    if (!checksum.isKnown()) {
      try (var copy = FolderCopy.of(folder)) {
        copy.read();
      }
    }
    H2File.dropTornWrite(folder, checksum.length());
    checksum.extend();
    checksum.force();
    return H2File.connect(folder);
  }

  @Override
  void commit(Connection committing) throws SQLException, IOException {
    committing.commit();
    new Sql(committing).update("CHECKPOINT SYNC");
    checksum.extend();
  }

  /** After a failed write H2 refuses everything until it is opened again. */
  @Override
  boolean reusesConnections() {
    return false;
  }

  /** Writes only after a failure, so that an idle server's file does not grow. */
  @Override
  void heartbeat() throws RegistryException {
    if (connection() == null) {
      transact(sql -> sql.update("UPDATE pims_server SET clock = clock"));
    }
  }

  @Override
  void saveSituations(Sql sql, List<Checkpoint.Entry> entries) throws SQLException {
    log(sql).append(sql, entries);
  }

  @Override
  void flushSituations(Sql sql) throws SQLException {
    log(sql).flush(sql);
  }

  private CheckpointLog log(Sql sql) throws SQLException {
    if (log == null) {
      log = CheckpointLog.load(sql);
    }
    return log;
  }

  @Override
  <T> T transact(Work<T> work) throws RegistryException {
    Connection open = connection();
    if (open != null && fileBytes() >= rewriteAtBytes) {
      try {
        rewrite(open);
      } catch (SQLException | IOException e) {
        throw failure(e);
      } finally {
        disconnect();
        rewriteAtBytes = Math.max(MIN_REWRITE_BYTES, GROWTH_PER_REWRITE * fileBytes());
      }
    }
    return super.transact(work);
  }

  /** H2 closes the file, copies what is live to a new one, and renames that over it. */
  private void rewrite(Connection open) throws SQLException, IOException {
    // Damage that was copied would get a checksum of its own.
    FileChecksum.verify(folder).forget();
    new Sql(open).update("SHUTDOWN COMPACT");
    H2File.dropTornWrite(folder, 0);
    H2File.force(folder);
    new FileChecksum(folder).extend();
  }

  private long fileBytes() {
    return H2File.in(folder).toFile().length();
  }

  @Override
  RegistryException failure(Exception cause) {
    return failure(folder, cause);
  }

  static RegistryException failure(Path folder, Exception cause) {
    return new RegistryException(
        cause instanceof DamagedFileException
            ? "the registry in %s is damaged: %s. It is left as it is; see 'pims registry --help'"
                .formatted(folder, cause.getMessage())
            : "the registry in %s failed: %s".formatted(folder, reason(cause)));
  }

  @Override
  void release() {
    disconnect();
    lock.close();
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
