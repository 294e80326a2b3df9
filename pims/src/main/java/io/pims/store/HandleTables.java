package io.pims.store;

import java.util.Arrays;

/**
 * A small hash table of ints for each handle, each in one bare array.
 *
 * <p>Every pair in view has two entries in such tables. A library's map would cost an object and a
 * cache miss more for each table, and up to twice the memory, as it grows only by doubling.
 */
public final class HandleTables {
  public static final int ABSENT = -1;

  /** A table's first number is its size, and entries follow. A key is stored plus 1; 0 is free. */
  private static final int[] EMPTY = {0};

  private final int width;
  private int[][] tables = {};

  private HandleTables(int width) {
    this.width = width;
  }

  /** Tables of keys alone. */
  public static HandleTables ofSets() {
    return new HandleTables(1);
  }

  /** Tables with a value of 0 or more for each key. */
  public static HandleTables ofMaps() {
    return new HandleTables(2);
  }

  public int size(int handle) {
    return entries(handle)[0];
  }

  public boolean contains(int handle, int key) {
    return find(entries(handle), key) != ABSENT;
  }

  /** The key's value, or {@link #ABSENT}. */
  public int get(int handle, int key) {
    int[] table = entries(handle);
    int at = find(table, key);
    return at == ABSENT ? ABSENT : table[at + 1];
  }

  /** Adds a key to a set, and returns whether it was new. */
  public boolean add(int handle, int key) {
    boolean isNew = !contains(handle, key);
    if (isNew) {
      insert(handle, key);
    }
    return isNew;
  }

  public void put(int handle, int key, int value) {
    int known = find(entries(handle), key);
    int at = known == ABSENT ? insert(handle, key) : known;
    tables[handle][at + 1] = value;
  }

  /** Returns whether the key was there. */
  public boolean remove(int handle, int key) {
    int[] table = entries(handle);
    int hole = find(table, key);
    if (hole == ABSENT) {
      return false;
    }
    // Later entries move up, so that no search stops at the hole before it finds them.
    for (int at = next(table, hole); table[at] != 0; at = next(table, at)) {
      int home = home(table, table[at]);
      if (hole < at ? home <= hole || home > at : home <= hole && home > at) {
        copyEntry(table, at, table, hole);
        hole = at;
      }
    }
    table[hole] = 0;
    if (--table[0] * 4 + 8 < capacity(table)) {
      resize(handle);
    }
    return true;
  }

  /** A copy of the keys, in no order. */
  public int[] keys(int handle) {
    int[] table = entries(handle);
    int[] keys = new int[table[0]];
    for (int at = 1, count = 0; count < keys.length; at += width) {
      if (table[at] != 0) {
        keys[count++] = table[at] - 1;
      }
    }
    return keys;
  }

  public void clear(int handle) {
    if (handle < tables.length) {
      tables[handle] = EMPTY;
    }
  }

  /** The table itself, for a loop that can't afford a copy. Don't change it. */
  public int[] entries(int handle) {
    return handle < tables.length ? tables[handle] : EMPTY;
  }

  private int find(int[] table, int key) {
    if (table[0] == 0) {
      return ABSENT;
    }
    int at = home(table, key + 1);
    while (table[at] != key + 1 && table[at] != 0) {
      at = next(table, at);
    }
    return table[at] == 0 ? ABSENT : at;
  }

  private int insert(int handle, int key) {
    if (handle >= tables.length) {
      int known = tables.length;
      tables = Arrays.copyOf(tables, handle + handle / 2 + 4);
      Arrays.fill(tables, known, tables.length, EMPTY);
    }
    if ((tables[handle][0] + 1) * 5L > capacity(tables[handle]) * 4L) {
      resize(handle);
    }
    int[] table = tables[handle];
    int at = firstFree(table, key + 1);
    table[at] = key + 1;
    table[0]++;
    return at;
  }

  private void resize(int handle) {
    int[] old = tables[handle];
    int[] table = new int[1 + width * (old[0] + old[0] * 3 / 4 + 3)];
    table[0] = old[0];
    for (int at = 1; at < old.length; at += width) {
      if (old[at] != 0) {
        copyEntry(old, at, table, firstFree(table, old[at]));
      }
    }
    tables[handle] = table;
  }

  private void copyEntry(int[] from, int fromAt, int[] to, int toAt) {
    to[toAt] = from[fromAt];
    to[toAt + width - 1] = from[fromAt + width - 1];
  }

  private int firstFree(int[] table, int storedKey) {
    int at = home(table, storedKey);
    while (table[at] != 0) {
      at = next(table, at);
    }
    return at;
  }

  /** The hash depends on the table's length, or keys copied in order would pile up in one run. */
  private int home(int[] table, int storedKey) {
    int hash = (storedKey + (table.length << 20)) * 0x9E3779B9;
    hash = (hash ^ (hash >>> 15)) * 0x85EBCA6B;
    return 1 + width * (int) ((Integer.toUnsignedLong(hash) * capacity(table)) >>> Integer.SIZE);
  }

  private int next(int[] table, int at) {
    return at + width == table.length ? 1 : at + width;
  }

  private int capacity(int[] table) {
    return (table.length - 1) >> (width - 1);
  }
}
