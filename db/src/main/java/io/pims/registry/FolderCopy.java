package io.pims.registry;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.h2.api.ErrorCode;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVStoreException;

/**
 * A private, temporary copy of an embedded registry, which H2 may change as it likes. A running
 * server only appends, so a copy is what it would leave if it were killed.
 */
final class FolderCopy implements AutoCloseable {
  private final Path folder;

  private FolderCopy(Path folder) {
    this.folder = folder;
  }

  static FolderCopy of(Path original) throws IOException {
    var copy = new FolderCopy(Files.createTempDirectory("pims-registry"));
    try {
      // The checksum goes first, so that the H2 file has all that it covers.
      for (String name : List.of(FileChecksum.FILE_NAME, H2File.NAME)) {
        if (!Files.notExists(original.resolve(name))) {
          Files.copy(original.resolve(name), copy.folder.resolve(name), REPLACE_EXISTING);
          copy.folder.resolve(name).toFile().setWritable(true);
        }
      }
      return copy;
    } catch (IOException e) {
      copy.close();
      throw e;
    }
  }

  /** Checks the file, and reads every row. */
  List<StoredClient> read() throws IOException, SQLException {
    H2File.dropTornWrite(folder, FileChecksum.verify(folder).length());
    try (Connection connection = H2File.connect(folder)) {
      return read(new Sql(connection));
    } catch (SQLException e) {
      if (e.getErrorCode() == ErrorCode.FILE_CORRUPTED_1
          || e instanceof SQLDataException
          || (e.getCause() instanceof MVStoreException cause
              && cause.getErrorCode() != DataUtils.ERROR_WRITING_FAILED)) {
        throw DamagedFileException.corrupt(e);
      }
      throw e;
    }
  }

  private static List<StoredClient> read(Sql sql) throws SQLException {
    List<String> tables = sql.texts("SHOW TABLES");
    if (tables.contains("pims_checkpoint")) {
      CheckpointLog.load(sql).flush(sql);
    }
    // A first start may have been killed before it made the tables or its row.
    List<String> servers =
        tables.contains("pims_object") ? sql.texts("SELECT server_id FROM pims_server") : List.of();
    return servers.isEmpty() ? List.of() : Recovery.read(sql, servers.get(0));
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    Files.delete(folder);
  }
}
