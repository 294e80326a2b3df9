package io.pims.registry;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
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

  /** Runs the statement for each item, and returns the items that matched no row. */
  <T> List<T> updateEach(String text, List<T> items, Function<T, List<?>> values)
      throws SQLException {
    var unmatched = new ArrayList<T>();
    try (PreparedStatement statement = connection.prepareStatement(text)) {
      for (int from = 0; from < items.size(); from += BATCH_ROWS) {
        List<T> batch = items.subList(from, Math.min(from + BATCH_ROWS, items.size()));
        for (T item : batch) {
          bind(statement, values.apply(item));
          statement.addBatch();
        }
        int[] counts = statement.executeBatch();
        for (int i = 0; i < counts.length; i++) {
          if (counts[i] == 0) {
            unmatched.add(batch.get(i));
          }
        }
      }
    }
    return unmatched;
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

  private static void bind(PreparedStatement statement, List<?> values) throws SQLException {
    for (int i = 0; i < values.size(); i++) {
      statement.setObject(i + 1, values.get(i));
    }
  }
}
