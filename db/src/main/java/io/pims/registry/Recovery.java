package io.pims.registry;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Takes over rows: those of a server's earlier runs, or those of one client. */
final class Recovery {
  private Recovery() {}

  static List<StoredClient> claimEarlierRuns(Sql sql, RowOwner owner) throws SQLException {
    sql.update("UPDATE pims_client SET run = ? WHERE server_id = ?", owner.run(), owner.identity());
    // Rows that this run already holds are skipped, so a retry raises no epoch twice.
    sql.update(
        "UPDATE pims_object SET epoch = epoch + 1, run = ? WHERE server_id = ? AND run <> ?",
        owner.run(),
        owner.identity(),
        owner.run());

    Map<String, List<StoredObject>> objects = objectsByClient(sql, owner);
    var lingers = new TreeMap<String, Duration>();
    // An object is never lost for want of its client's row.
    objects.keySet().forEach(key -> lingers.put(key, Duration.ZERO));
    sql.query(
            "SELECT client_key, linger_ms FROM pims_client WHERE server_id = ?",
            row -> Map.entry(row.getString(1), Duration.ofMillis(row.getLong(2))),
            owner.identity())
        .forEach(client -> lingers.put(client.getKey(), client.getValue()));
    return lingers.entrySet().stream()
        .map(
            client ->
                new StoredClient(
                    client.getKey(),
                    client.getValue(),
                    objects.getOrDefault(client.getKey(), List.of())))
        .toList();
  }

  static Optional<StoredClient> claimClient(Sql sql, RowOwner owner, String key)
      throws SQLException {
    // The lock puts the claims of two servers in a row, so that their epochs differ.
    List<Map.Entry<String, Long>> holders =
        sql.query(
            "SELECT server_id, linger_ms FROM pims_client WHERE client_key = ? FOR UPDATE",
            row -> Map.entry(row.getString(1), row.getLong(2)),
            key);
    if (holders.isEmpty()) {
      return Optional.empty();
    }
    sql.update(
        "UPDATE pims_client SET server_id = ?, run = ? WHERE client_key = ?",
        owner.identity(),
        owner.run(),
        key);
    sql.update(
        "UPDATE pims_object SET epoch = epoch + 1, server_id = ?, run = ? WHERE server_id = ? AND client_key = ?",
        owner.identity(),
        owner.run(),
        holders.get(0).getKey(),
        key);
    List<StoredObject> objects =
        sql.query(
            "SELECT id, epoch, profile, situation, persistent FROM pims_object"
                + " WHERE server_id = ? AND client_key = ? ORDER BY LENGTH(id), id",
            Recovery::readObject,
            owner.identity(),
            key);
    return Optional.of(
        new StoredClient(key, Duration.ofMillis(holders.get(0).getValue()), objects));
  }

  private static Map<String, List<StoredObject>> objectsByClient(Sql sql, RowOwner owner)
      throws SQLException {
    return sql
        .query(
            "SELECT client_key, id, epoch, profile, situation, persistent FROM pims_object"
                + " WHERE server_id = ? ORDER BY LENGTH(id), id",
            row -> Map.entry(row.getString("client_key"), readObject(row)),
            owner.identity())
        .stream()
        .collect(groupingBy(Map.Entry::getKey, mapping(Map.Entry::getValue, toList())));
  }

  private static StoredObject readObject(ResultSet row) throws SQLException {
    String id = row.getString("id");
    try {
      return new StoredObject(
          id,
          row.getLong("epoch"),
          ValueFormat.decodeProfile(row.getBytes("profile")),
          ValueFormat.decodeSituation(row.getBytes("situation")),
          row.getBoolean("persistent"));
    } catch (IllegalArgumentException e) {
      throw new SQLException("object " + id + " cannot be read: " + e.getMessage());
    }
  }
}
