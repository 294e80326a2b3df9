package io.pims.registry;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;

/**
 * One server's clients and objects at one commit. Taking one changes nothing, and the server may be
 * running. {@link Registry#restore} puts one back.
 */
public record RegistrySnapshot(List<StoredClient> clients) {
  /** A running server may replace its file between the copying of the checksum and of the file. */
  private static final int COPY_ATTEMPTS = 2;

  public RegistrySnapshot {
    clients = List.copyOf(clients);
  }

  /** Reads an embedded registry, and throws with the cause if it is damaged. */
  public static RegistrySnapshot ofEmbedded(Path folder) throws RegistryException {
    requireRegistryIn(folder);
    for (int attempt = 1; ; attempt++) {
      try (var copy = FolderCopy.of(folder)) {
        return new RegistrySnapshot(copy.read());
      } catch (AccessDeniedException e) {
        throw fileFailure("read", folder, e);
      } catch (IOException | SQLException e) {
        if (attempt == COPY_ATTEMPTS) {
          throw EmbeddedDatabase.failure(folder, e);
        }
      }
    }
  }

  /** Reads what can still be read of a damaged embedded registry. */
  public static RegistrySnapshot salvage(Path folder) throws RegistryException {
    try {
      return ofEmbedded(folder);
    } catch (RegistryException damaged) {
      try {
        return new RegistrySnapshot(Salvage.read(H2File.in(folder)));
      } catch (IOException e) {
        throw damaged;
      }
    }
  }

  /** Reads the named server's part of a shared registry. */
  public static RegistrySnapshot ofShared(String jdbcUrl, String serverName)
      throws RegistryException {
    try (var database = new SharedDatabase(jdbcUrl)) {
      return database.transact(
          sql -> {
            sql.update("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ");
            String identity =
                ServerTable.find(sql, serverName)
                    .orElseThrow(
                        () -> new SQLException("it has no server named '" + serverName + "'"));
            return new RegistrySnapshot(Recovery.read(sql, identity));
          });
    }
  }

  /** Reads a file that {@link #writeTo} wrote. */
  public static RegistrySnapshot readFrom(Path file) throws RegistryException {
    try {
      return new RegistrySnapshot(BackupFile.read(file));
    } catch (IOException e) {
      throw fileFailure("read the backup", file, e);
    }
  }

  /** Never replaces a file. */
  public void writeTo(Path file) throws RegistryException {
    try {
      BackupFile.write(file, clients);
    } catch (IOException e) {
      throw fileFailure("write the backup", file, e);
    }
  }

  public int objectCount() {
    return clients.stream().mapToInt(client -> client.objects().size()).sum();
  }

  private static void requireRegistryIn(Path folder) throws RegistryException {
    if (Files.notExists(H2File.in(folder))
        && Files.notExists(folder.resolve(FileChecksum.FILE_NAME))) {
      throw new RegistryException("there is no registry in " + folder);
    }
  }

  private static RegistryException fileFailure(String action, Path path, IOException cause) {
    String reason = Database.reason(cause);
    if (cause instanceof FileAlreadyExistsException) {
      reason = "it exists already";
    } else if (cause instanceof NoSuchFileException) {
      reason = "no such file or folder";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (cause instanceof EOFException) {
      reason = "it is cut short";
    }
    return new RegistryException("cannot " + action + " " + path + ": " + reason);
  }
}
