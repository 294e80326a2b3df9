package io.pims.registry;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Takes over rows: those of a server's earlier runs, or those of one client. */
final class Recovery {
  /** Orders one server's ids as it gave them out. */
  static final Comparator<String> OLDEST_FIRST =
      Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

  private Recovery() {}

  static List<StoredClient> claimEarlierRuns(Sql sql, RowOwner owner) throws SQLException {
    sql.update("UPDATE pims_client SET run = ? WHERE server_id = ?", owner.run(), owner.identity());
    // Rows that this run already holds are skipped, so a retry raises no epoch twice.
    sql.update(
        "UPDATE pims_object SET epoch = epoch + 1, run = ? WHERE server_id = ? AND run <> ?",
        owner.run(),
        owner.identity(),
        owner.run());
    return read(sql, owner.identity());
  }

  /** All that a server holds. */
  static List<StoredClient> read(Sql sql, String identity) throws SQLException {
    var lingers = new HashMap<String, Duration>();
    sql.query(
            "SELECT client_key, linger_ms FROM pims_client WHERE server_id = ?",
            row -> Map.entry(row.getString(1), Duration.ofMillis(row.getLong(2))),
            identity)
        .forEach(client -> lingers.put(client.getKey(), client.getValue()));
    return join(lingers, objectsByClient(sql, identity));
  }

  /** Both maps are by client key. An object is never lost for want of its client's row. */
  static List<StoredClient> join(
      Map<String, Duration> storedLingers, Map<String, List<StoredObject>> objects) {
    var lingers = new TreeMap<>(storedLingers);
    objects.keySet().forEach(key -> lingers.putIfAbsent(key, Duration.ZERO));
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

  private static Map<String, List<StoredObject>> objectsByClient(Sql sql, String identity)
      throws SQLException {
    return sql
        .query(
            "SELECT client_key, id, epoch, profile, situation, persistent FROM pims_object"
                + " WHERE server_id = ? ORDER BY LENGTH(id), id",
            row -> Map.entry(row.getString("client_key"), readObject(row)),
            identity)
        .stream()
        .collect(groupingBy(Map.Entry::getKey, mapping(Map.Entry::getValue, toList())));
  }

  private static StoredObject readObject(ResultSet row) throws SQLException {
    String id = row.getString("id");
    byte[] profile = row.getBytes("profile");
    byte[] situation = row.getBytes("situation");
    // H2 reads zeroed bytes as NULL.
    if (profile == null || situation == null) {
      throw new SQLDataException("a row of pims_object is blank");
    }
    try {
      return new StoredObject(
          id,
          row.getLong("epoch"),
          ValueFormat.decodeProfile(profile),
          ValueFormat.decodeSituation(situation),
          row.getBoolean("persistent"));
    } catch (IllegalArgumentException e) {
      throw new SQLException("object " + id + " cannot be read: " + e.getMessage());
    }
  }
}
