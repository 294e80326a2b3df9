package io.pims.registry;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;

/** Where a data folder has its H2 file, and how H2 must be set to open it. */
final class H2File {
  static final String NAME = "registry.mv.db";
  static final int BLOCK_BYTES = 4096;
  static final int HEADER_BYTES = 2 * BLOCK_BYTES;

  private static final String SETTINGS =
      ";MODE=MySQL;DATABASE_TO_LOWER=TRUE"
          // By default H2 acknowledges a commit first and writes it later, on another thread.
          + ";WRITE_DELAY=0"
          // If H2 is killed while it overwrites an old chunk, it reopens at an earlier commit and
          // loses acknowledged ones. So the file only grows until it is rewritten whole.
          + ";REUSE_SPACE=FALSE"
          // The server closes the registry itself, after its last checkpoint.
          + ";DB_CLOSE_ON_EXIT=FALSE;MAX_COMPACT_TIME=0;TRACE_LEVEL_FILE=0;QUERY_CACHE_SIZE=32";

  private H2File() {}

  static Path in(Path folder) {
    return folder.resolve(NAME);
  }

  static String url(Path folder) {
    return "jdbc:h2:file:" + folder.resolve("registry") + SETTINGS;
  }

  static Connection connect(Path folder) throws SQLException {
    Connection connection = DriverManager.getConnection(url(folder), "", "");
    connection.setAutoCommit(false);
    return connection;
  }

  /**
   * Leaves nothing after the last whole commit, where the next one would overwrite it. Needs no
   * room on the disk.
   *
   * @param acknowledgedBytes how much of the file must stay, or -1 if that is not known
   */
  static void dropTornWrite(Path folder, long acknowledgedBytes) throws IOException {
    Path file = in(folder);
    if (acknowledgedBytes == 0 && file.toFile().length() < HEADER_BYTES) {
      // The first start failed while it made the file.
      Files.deleteIfExists(file);
      return;
    }
    long end = H2Pages.endOfCommits(file, acknowledgedBytes < 0);
    if (end < acknowledgedBytes) {
      throw new DamagedFileException("has an acknowledged commit that H2 cannot read");
    }
    try (FileChannel channel = FileChannel.open(file, WRITE)) {
      channel.truncate(end).force(true);
    }
  }

  /** Puts a file on the device, or a folder's list of names. */
  static void force(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path, READ)) {
      channel.force(true);
    }
  }
}
