package io.pims.match;

import java.util.Arrays;

/**
 * The pairs that the members of one table are in: a row of bits for each seat, against each table
 * of the tile. Rows against a table take memory only once there is a pair with it.
 */
final class PairRows {
  /** Shared by all, and never written. */
  private static final long[] NO_PAIRS = new long[Table.SEATS];

  private static final long[][] NO_TABLES = {};
  private static final int TABLES_WORTH_KEEPING = 32;

  private long[][] byTable = NO_TABLES;

  /** No table from this index on has a pair with this one. */
  int tables() {
    return byTable.length;
  }

  boolean neverPairedWith(int table) {
    return table >= byTable.length || byTable[table] == NO_PAIRS;
  }

  /** The rows against a table, by seat. Only for reading. */
  long[] rows(int table) {
    return table < byTable.length ? byTable[table] : NO_PAIRS;
  }

  /** Starts or stops a pair, in the rows of both its members. */
  static void flip(Table a, int seatA, Table b, int seatB) {
    a.pairs.writable(b.index)[seatA] ^= 1L << seatB;
    b.pairs.writable(a.index)[seatB] ^= 1L << seatA;
  }

  /** Gives back the memory of a great crowd. There must be no pairs left. */
  void trim() {
    if (byTable.length > TABLES_WORTH_KEEPING) {
      byTable = NO_TABLES;
    }
  }

  private long[] writable(int table) {
    int known = byTable.length;
    if (table >= known) {
      byTable = Arrays.copyOf(byTable, table + 1 + table / 2);
      Arrays.fill(byTable, known, byTable.length, NO_PAIRS);
    }
    if (byTable[table] == NO_PAIRS) {
      byTable[table] = new long[Table.SEATS];
    }
    return byTable[table];
  }
}
