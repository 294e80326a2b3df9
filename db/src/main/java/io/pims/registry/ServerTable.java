package io.pims.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.SecureRandom;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Each server's identity and logical clock. */
final class ServerTable {
  static final int MAX_NAME_BYTES = 767;

  /** About 51 random bits, since only chance keeps apart servers that have separate registries. */
  private static final int IDENTITY_LENGTH = 10;

  private ServerTable() {}

  /** The identity of the named server, generated now if it has none. */
  static String identify(Sql sql, String serverName) throws SQLException {
    // Looking first takes no lock on the store's row, which all servers share.
    if (find(sql, serverName).isEmpty()) {
      sql.update(
          "INSERT INTO pims_server (name, server_id, clock) VALUES (?, ?, 0)"
              + " ON DUPLICATE KEY UPDATE clock = clock",
          serverName.getBytes(UTF_8),
          randomIdentity());
    }
    return find(sql, serverName).orElseThrow();
  }

  static Optional<String> find(Sql sql, String serverName) throws SQLException {
    String query = "SELECT server_id FROM pims_server WHERE name = ?";
    return sql.texts(query, serverName.getBytes(UTF_8)).stream().findFirst();
  }

  /** Reserves {@code ticks} values of the clock and returns the first. */
  static long advanceClock(Sql sql, String identity, long ticks) throws SQLException {
    sql.update("UPDATE pims_server SET clock = clock + ? WHERE server_id = ?", ticks, identity);
    String query = "SELECT clock FROM pims_server WHERE server_id = ?";
    List<Long> clocks = sql.query(query, row -> row.getLong(1), identity);
    if (clocks.isEmpty()) {
      throw new SQLDataException("this server's row is missing from pims_server; restart it");
    }
    return clocks.get(0) - ticks;
  }

  private static String randomIdentity() {
    return new SecureRandom()
        .ints(IDENTITY_LENGTH, 0, Character.MAX_RADIX)
        .mapToObj(digit -> Integer.toString(digit, Character.MAX_RADIX))
        .collect(Collectors.joining());
  }
}
