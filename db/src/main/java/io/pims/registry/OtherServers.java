package io.pims.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Reads what the other servers of a shared registry hold, so that it can be adopted. */
final class OtherServers {
  private OtherServers() {}

  /** By name, for those that hold objects: a value that changes for as long as the server runs. */
  static Map<String, String> signsOfLife(Sql sql, RowOwner self) throws SQLException {
    return sql
        .query(
            "SELECT s.name, l.holder, l.heartbeats FROM pims_server s"
                + " LEFT JOIN pims_lease l ON l.name = s.name WHERE s.server_id <> ?"
                + " AND EXISTS (SELECT 1 FROM pims_object o WHERE o.server_id = s.server_id)",
            row ->
                Map.entry(
                    new String(row.getBytes(1), UTF_8), row.getLong(2) + "/" + row.getLong(3)),
            self.identity())
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  static List<String> clientsWithPersistentObjects(Sql sql, String serverName, int most)
      throws SQLException {
    return sql.texts(
        "SELECT DISTINCT o.client_key FROM pims_object o JOIN pims_server s"
            + " ON s.server_id = o.server_id WHERE s.name = ? AND o.persistent LIMIT ?",
        serverName.getBytes(UTF_8),
        most);
  }

  static boolean holds(Sql sql, String serverName, String clientKey) throws SQLException {
    return !sql.texts(
            "SELECT c.client_key FROM pims_client c JOIN pims_server s"
                + " ON s.server_id = c.server_id WHERE s.name = ? AND c.client_key = ?",
            serverName.getBytes(UTF_8),
            clientKey)
        .isEmpty();
  }
}
