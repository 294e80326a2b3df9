package io.pims.registry;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/** Runs statements on one connection. */
final class Sql {
  /** Keeps each batch well inside the socket timeout, however large a checkpoint is. */
  private static final int BATCH_ROWS = 1000;

  /** Reads the current row. */
  interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  private final Connection connection;

  Sql(Connection connection) {
    this.connection = connection;
  }

  /** Returns how many rows matched. */
  int update(String text, Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(text)) {
      bind(statement, List.of(values));
      return statement.executeUpdate();
    }
  }

  /** Runs the statement for each item. */
  <T> void updateEach(String text, List<T> items, Function<T, List<?>> values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(text)) {
      for (List<T> batch : batches(items, BATCH_ROWS)) {
        for (T item : batch) {
          bind(statement, values.apply(item));
          statement.addBatch();
        }
        statement.executeBatch();
      }
    }
  }

  /** Runs a query for one truth value. */
  boolean test(String text, Object... values) throws SQLException {
    return query(text, row -> row.getBoolean(1), values).get(0);
  }

  /** The first column of each row. */
  List<String> texts(String text, Object... values) throws SQLException {
    return query(text, row -> row.getString(1), values);
  }

  /** As {@link #texts}, for a query that has the list of {@code keys} between its two parts. */
  List<String> textsAmong(String before, Collection<String> keys, String after)
      throws SQLException {
    var found = new ArrayList<String>();
    for (List<String> batch : batches(List.copyOf(keys), BATCH_ROWS)) {
      found.addAll(texts(before + placeholders(batch) + after, batch.toArray()));
    }
    return found;
  }

  <T> List<T> query(String text, RowReader<T> reader, Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(text)) {
      bind(statement, List.of(values));
      try (ResultSet rows = statement.executeQuery()) {
        var results = new ArrayList<T>();
        while (rows.next()) {
          results.add(reader.read(rows));
        }
        return results;
      }
    }
  }

  static String placeholders(List<?> values) {
    return "(?" + ",?".repeat(values.size() - 1) + ")";
  }

  static <T> List<List<T>> batches(List<T> items, int size) {
    var batches = new ArrayList<List<T>>();
    for (int from = 0; from < items.size(); from += size) {
      batches.add(items.subList(from, Math.min(from + size, items.size())));
    }
    return batches;
  }

  private static void bind(PreparedStatement statement, List<?> values) throws SQLException {
    for (int i = 0; i < values.size(); i++) {
      statement.setObject(i + 1, values.get(i));
    }
  }
}
