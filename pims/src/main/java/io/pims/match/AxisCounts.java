package io.pims.match;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/** The flat CLT's table: for each publisher and subscriber, on how many axes they overlap. */
final class AxisCounts {
  static final int MAX_COUNT = 255;
  private static final int NONE = -1;

  private final byte[][] cells;
  private final int columns;
  private final BitSet rowsInUse = new BitSet();
  private final BitSet columnsInUse = new BitSet();
  private final IntArrayList rowOf = new IntArrayList();
  private final IntArrayList columnOf = new IntArrayList();

  AxisCounts(int publishers, int subscribers) {
    cells = new byte[publishers][subscribers];
    columns = subscribers;
  }

  boolean hasRoomFor(Role role) {
    return (!role.publishes() || rowsInUse.nextClearBit(0) < cells.length)
        && (!role.subscribes() || columnsInUse.nextClearBit(0) < columns);
  }

  void admit(int extent, Role role) {
    rowOf.size(Math.max(rowOf.size(), extent + 1));
    columnOf.size(rowOf.size());
    rowOf.set(extent, role.publishes() ? take(rowsInUse) : NONE);
    columnOf.set(extent, role.subscribes() ? take(columnsInUse) : NONE);
  }

  /** Frees the row and column of an extent whose counts are all back at 0. */
  void dismiss(int extent) {
    if (rowOf.getInt(extent) != NONE) {
      rowsInUse.clear(rowOf.getInt(extent));
    }
    if (columnOf.getInt(extent) != NONE) {
      columnsInUse.clear(columnOf.getInt(extent));
    }
  }

  /** Changes the count of two extents and returns it. It stays 0 if their roles don't pair. */
  int add(int a, int b, int change) {
    // Two that both publish and subscribe have two cells, and use the first.
    int first = Math.min(a, b);
    int second = Math.max(a, b);
    int row = rowOf.getInt(first);
    int column = columnOf.getInt(second);
    if (row == NONE || column == NONE) {
      row = rowOf.getInt(second);
      column = columnOf.getInt(first);
    }
    if (row == NONE || column == NONE) {
      return 0;
    }
    cells[row][column] = (byte) (cells[row][column] + change);
    return Byte.toUnsignedInt(cells[row][column]);
  }

  int get(int a, int b) {
    return add(a, b, 0);
  }

  private static int take(BitSet inUse) {
    int free = inUse.nextClearBit(0);
    inUse.set(free);
    return free;
  }
}
