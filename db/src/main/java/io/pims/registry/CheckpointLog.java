package io.pims.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.registry.RegistryChange.Checkpoint;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The latest situations in an embedded registry. Updating a row for each moving object would take
 * much of a core, so they are appended to {@code pims_checkpoint} in segments of many. The oldest
 * segment is deleted when later ones override it. Only the entries of objects that have come to
 * rest are ever copied to their own rows.
 *
 * <p>An instance mirrors the table, so it must be dropped when a transaction fails.
 */
final class CheckpointLog {
  private static final int SEGMENT_BYTES = 256 << 10;

  /** The log's bound. With two rounds in it, an object that keeps moving is always overridden. */
  private static final int ENTRIES_PER_OBJECT = 2;

  /** Keeps a transaction short when many objects stop or go at once. */
  private static final int EXTRA_COPIES_PER_APPEND = 1000;

  private record Key(String id, long epoch) {
    Key(Checkpoint.Entry entry) {
      this(entry.id(), entry.epoch());
    }
  }

  private static final class Segment {
    final long number;
    final int entries;

    /** How many of its entries no later one overrides. */
    int live;

    Segment(long number, int entries) {
      this.number = number;
      this.entries = entries;
      live = entries;
    }
  }

  private final Deque<Segment> segments = new ArrayDeque<>();
  private final Map<Key, Segment> latest = new HashMap<>();
  private long entryCount;
  private long lastNumber;

  static CheckpointLog load(Sql sql) throws SQLException {
    var log = new CheckpointLog();
    String query = "SELECT segment FROM pims_checkpoint ORDER BY segment";
    for (long number : sql.query(query, row -> row.getLong(1))) {
      log.index(number, read(sql, number));
    }
    return log;
  }

  void append(Sql sql, List<Checkpoint.Entry> entries) throws SQLException {
    var encoded = new ArrayList<byte[]>();
    int bytes = 0;
    for (int i = 0; i < entries.size(); i++) {
      encoded.add(encode(entries.get(i)));
      bytes += encoded.get(encoded.size() - 1).length;
      if (bytes >= SEGMENT_BYTES || i == entries.size() - 1) {
        ByteBuffer segment = ByteBuffer.allocate(bytes);
        encoded.forEach(segment::put);
        sql.update("INSERT INTO pims_checkpoint VALUES (?, ?)", lastNumber + 1, segment.array());
        index(lastNumber + 1, entries.subList(i + 1 - encoded.size(), i + 1));
        encoded.clear();
        bytes = 0;
      }
    }
    long objects = sql.query("SELECT COUNT(*) FROM pims_object", row -> row.getLong(1)).get(0);
    long bound = ENTRIES_PER_OBJECT * Math.min(objects, latest.size());
    int copies = entries.size() + EXTRA_COPIES_PER_APPEND;
    while (!segments.isEmpty()
        && (segments.getFirst().live == 0 || (entryCount > bound && copies > 0))) {
      copies -= segments.getFirst().live;
      retireOldest(sql);
    }
  }

  /** Moves all entries to their objects' rows. */
  void flush(Sql sql) throws SQLException {
    while (!segments.isEmpty()) {
      retireOldest(sql);
    }
  }

  private void index(long number, List<Checkpoint.Entry> entries) {
    var segment = new Segment(number, entries.size());
    for (Checkpoint.Entry entry : entries) {
      Segment overridden = latest.put(new Key(entry), segment);
      if (overridden != null) {
        overridden.live--;
      }
    }
    segments.add(segment);
    entryCount += segment.entries;
    lastNumber = number;
  }

  private void retireOldest(Sql sql) throws SQLException {
    Segment oldest = segments.remove();
    if (oldest.live > 0) {
      List<Checkpoint.Entry> live =
          read(sql, oldest.number).stream()
              .filter(entry -> oldest.equals(latest.get(new Key(entry))))
              .toList();
      sql.updateEach(
          "UPDATE pims_object SET situation = ? WHERE id = ? AND epoch = ?",
          live,
          entry -> List.of(ValueFormat.encode(entry.situation()), entry.id(), entry.epoch()));
      live.forEach(entry -> latest.remove(new Key(entry)));
    }
    sql.update("DELETE FROM pims_checkpoint WHERE segment = ?", oldest.number);
    entryCount -= oldest.entries;
  }

  private static List<Checkpoint.Entry> read(Sql sql, long number) throws SQLException {
    String query = "SELECT entries FROM pims_checkpoint WHERE segment = ?";
    return sql.query(query, row -> decode(row.getBytes(1)), number).get(0);
  }

  static List<Checkpoint.Entry> decode(byte[] segment) throws SQLException {
    var entries = new ArrayList<Checkpoint.Entry>();
    try {
      for (ByteBuffer in = ByteBuffer.wrap(segment); in.hasRemaining(); ) {
        String id = new String(take(in, in.get()), UTF_8);
        long epoch = in.getLong();
        byte[] situation = take(in, in.getInt());
        entries.add(new Checkpoint.Entry(id, epoch, ValueFormat.decodeSituation(situation)));
      }
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      throw new SQLDataException("a row of pims_checkpoint cannot be read");
    }
    return entries;
  }

  private static byte[] take(ByteBuffer in, int count) {
    if (count < 0 || count > in.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] bytes = new byte[count];
    in.get(bytes);
    return bytes;
  }

  private static byte[] encode(Checkpoint.Entry entry) {
    byte[] id = entry.id().getBytes(UTF_8);
    byte[] situation = ValueFormat.encode(entry.situation());
    return ByteBuffer.allocate(1 + id.length + Long.BYTES + Integer.BYTES + situation.length)
        .put((byte) id.length)
        .put(id)
        .putLong(entry.epoch())
        .putInt(situation.length)
        .put(situation)
        .array();
  }
}
