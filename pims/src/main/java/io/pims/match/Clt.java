package io.pims.match;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntIterator;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * The flat collision lookup table of Gallego and others: sorted end points on each axis, and for
 * each publisher and subscriber a count of the axes on which they overlap. A look-up takes constant
 * time, but the table takes a byte a pair. Prefer {@link TiledClt}.
 */
public final class Clt implements OverlapTracker {
  private final Extents extents;
  private final AxisCounts counts;
  private final EndPoints[] axes;

  /** For each extent, those whose count with it has been full since it was last matched. */
  private final List<IntSet> near = new ArrayList<>();

  private final List<IntSet> partners = new ArrayList<>();

  private final BitSet added = new BitSet();
  private final BitSet removed = new BitSet();
  private final BitSet unmatched = new BitSet();
  private long pairs;

  /**
   * Makes a table with room for so many extents. One with {@link Role#BOTH} counts as one of each,
   * and a removed one counts until the next update.
   *
   * @throws IllegalArgumentException if the table would take over half the greatest heap
   */
  public Clt(int dimensions, Ranges ranges, int publishers, int subscribers) {
    checkFits(dimensions, publishers, subscribers);
    extents = new Extents(dimensions, ranges);
    counts = new AxisCounts(publishers, subscribers);
    axes = new EndPoints[dimensions];
    Arrays.setAll(axes, axis -> new EndPoints(extents, axis, this::count));
  }

  /**
   * Looks up on how many axes two extents overlapped at the last update, each with its radius added
   * on every side. It is 0 for two whose roles don't pair.
   */
  public int overlappingAxes(int a, int b) {
    extents.checkKnown(a);
    extents.checkKnown(b);
    return counts.get(a, b);
  }

  @Override
  public int add(Role role, double[] lo, double[] hi, double radius) {
    if (!counts.hasRoomFor(role)) {
      throw new IllegalStateException("the table has no room for another extent of role " + role);
    }
    int extent = extents.add(role, lo, hi, radius);
    counts.admit(extent, role);
    added.set(extent);
    if (extent == near.size()) {
      near.add(new IntOpenHashSet(2));
      partners.add(new IntOpenHashSet(2));
    }
    return extent;
  }

  @Override
  public void move(int extent, double[] lo, double[] hi, double radius) {
    extents.move(extent, lo, hi, radius);
  }

  @Override
  public void remove(int extent) {
    extents.remove(extent);
    if (added.get(extent)) {
      added.clear(extent);
    } else {
      removed.set(extent);
    }
  }

  @Override
  public boolean update(PairListener listener, long maxPairs) {
    Arguments.checkMaxPairs(maxPairs);
    IntArrayList changed = extents.changed();
    for (int i = 0; i < changed.size(); i++) {
      unmatched.set(changed.getInt(i));
    }
    for (EndPoints axis : axes) {
      sort(axis);
    }
    unmatched.stream().forEach(extent -> stopPairs(extent, listener));
    for (int i = 0; i < changed.size(); i++) {
      if (!extents.isPresent(changed.getInt(i))) {
        counts.dismiss(changed.getInt(i));
      }
    }
    extents.settle();
    added.clear();
    removed.clear();
    for (int a = unmatched.nextSetBit(0); a >= 0; a = unmatched.nextSetBit(a + 1)) {
      if (!startPairs(a, listener, maxPairs)) {
        return false;
      }
    }
    unmatched.clear();
    return true;
  }

  @Override
  public void forEachOverlap(int extent, IntConsumer other) {
    extents.checkKnown(extent);
    partners.get(extent).forEach(other);
  }

  @Override
  public long pairCount() {
    return pairs;
  }

  private void sort(EndPoints axis) {
    if (!removed.isEmpty()) {
      axis.delete(removed);
    }
    IntArrayList changed = extents.changed();
    for (int i = 0; i < changed.size(); i++) {
      int extent = changed.getInt(i);
      if (extents.isPresent(extent) && !added.get(extent)) {
        axis.move(extent);
      }
    }
    if (!added.isEmpty()) {
      axis.insert(added);
    }
  }

  private void count(int a, int b, int change) {
    if (counts.add(a, b, change) == axes.length) {
      near.get(a).add(b);
      near.get(b).add(a);
    }
  }

  private void stopPairs(int a, PairListener listener) {
    for (IntIterator each = near.get(a).iterator(); each.hasNext(); ) {
      int b = each.nextInt();
      boolean apart = counts.get(a, b) != axes.length;
      if ((apart || !extents.shapes.overlap(a, b)) && partners.get(a).remove(b)) {
        partners.get(b).remove(a);
        pairs--;
        listener.stopped(a, b);
      }
      if (apart) {
        each.remove();
        near.get(b).remove(a);
      }
    }
  }

  private boolean startPairs(int a, PairListener listener, long maxPairs) {
    for (IntIterator each = near.get(a).iterator(); each.hasNext(); ) {
      int b = each.nextInt();
      if (!partners.get(a).contains(b) && extents.shapes.overlap(a, b)) {
        if (pairs >= maxPairs) {
          return false;
        }
        partners.get(a).add(b);
        partners.get(b).add(a);
        pairs++;
        listener.started(a, b);
      }
    }
    return true;
  }

  private static void checkFits(int dimensions, int publishers, int subscribers) {
    if (publishers < 0 || subscribers < 0) {
      throw new IllegalArgumentException(
          "publishers and subscribers must be 0 or more, got %d and %d"
              .formatted(publishers, subscribers));
    }
    if (dimensions > AxisCounts.MAX_COUNT) {
      throw new IllegalArgumentException(
          "a flat CLT counts at most %d dimensions, got %d: use the tiled CLT"
              .formatted(AxisCounts.MAX_COUNT, dimensions));
    }
    long bytes = (long) publishers * subscribers;
    long allowed = Runtime.getRuntime().maxMemory() / 2;
    if (bytes > allowed) {
      throw new IllegalArgumentException(
          "a flat CLT for %d publishers and %d subscribers needs %d MiB, and half the heap is %d MiB: use the tiled CLT"
              .formatted(publishers, subscribers, bytes >> 20, allowed >> 20));
    }
  }
}
