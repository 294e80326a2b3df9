package io.pims.match;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Objects;

/** A tracker's extents by handle: their roles and shapes, and which of them have changed. */
final class Extents {
  private static final byte FREE = 0;
  private static final byte REMOVED = 1;
  private static final byte SETTLED = 2;
  private static final byte CHANGED = 3;
  private static final byte FLAGGED = 4;

  final Shapes shapes;
  private final IntArrayList changed = new IntArrayList();
  private final IntArrayList free = new IntArrayList();
  private Role[] roles = {};
  private byte[] states = {};
  private int handles;
  private int size;

  Extents(int dimensions, Ranges ranges) {
    shapes = new Shapes(dimensions, ranges);
  }

  int add(Role role, double[] lo, double[] hi, double radius) {
    Objects.requireNonNull(role, "role");
    shapes.check(lo, hi, radius);
    int extent = free.isEmpty() ? newHandle() : free.popInt();
    roles[extent] = role;
    size++;
    shapes.set(extent, lo, hi, radius);
    mark(extent, CHANGED);
    return extent;
  }

  void move(int extent, double[] lo, double[] hi, double radius) {
    checkPresent(extent);
    shapes.check(lo, hi, radius);
    shapes.set(extent, lo, hi, radius);
    mark(extent, CHANGED);
  }

  void remove(int extent) {
    checkPresent(extent);
    mark(extent, REMOVED);
    size--;
  }

  /** Gives a shape a handle that no extent has, until the next one is added. */
  int probe(double[] lo, double[] hi, double radius) {
    makeRoom();
    shapes.set(handles, lo, hi, radius);
    return handles;
  }

  /** The extents added, moved or removed since {@link #settle}, each once. */
  IntArrayList changed() {
    return changed;
  }

  /** Returns true for a changed extent, but only once until {@link #settle}. */
  boolean flagOnce(int extent) {
    if (states[extent] != CHANGED) {
      return false;
    }
    states[extent] = FLAGGED;
    return true;
  }

  /** Forgets the changes, and frees the handles of removed extents. */
  void settle() {
    for (int i = 0; i < changed.size(); i++) {
      int extent = changed.getInt(i);
      if (states[extent] == REMOVED) {
        states[extent] = FREE;
        free.add(extent);
      } else {
        states[extent] = SETTLED;
      }
    }
    changed.clear();
  }

  int size() {
    return size;
  }

  /** One more than the greatest handle so far. */
  int handles() {
    return handles;
  }

  boolean isPresent(int extent) {
    return states[extent] >= SETTLED;
  }

  Role role(int extent) {
    return roles[extent];
  }

  /** Also passes an extent whose removal waits for an update. */
  void checkKnown(int extent) {
    if (extent < 0 || extent >= handles || states[extent] == FREE) {
      throw new IllegalArgumentException("no extent has the handle " + extent);
    }
  }

  private void checkPresent(int extent) {
    if (extent < 0 || extent >= handles || !isPresent(extent)) {
      throw new IllegalArgumentException("no extent has the handle " + extent);
    }
  }

  private void mark(int extent, byte state) {
    if (states[extent] != CHANGED) {
      changed.add(extent);
    }
    states[extent] = state;
  }

  private int newHandle() {
    makeRoom();
    return handles++;
  }

  private void makeRoom() {
    if (handles == states.length) {
      int capacity = handles + handles / 2 + 4;
      shapes.grow(capacity);
      roles = Arrays.copyOf(roles, capacity);
      states = Arrays.copyOf(states, capacity);
    }
  }
}
