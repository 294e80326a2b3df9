package io.pims.match;

import io.pims.match.RegionMatcher.Matches;
import java.util.Arrays;
import java.util.function.Consumer;

/** Some publishers and subscribers that overlap nothing outside their group. */
final class Group {
  /** Sorting costs about as much as this many exact tests for each comparison that it makes. */
  private static final int TESTS_PER_COMPARISON = 2;

  /** A part that keeps more of its group than this gained too little from the split. */
  private static final double STALLED_SHARE = 0.875;

  private final Boxes publishers;
  private final Boxes subscribers;
  private final int[] ps;
  private final int[] ss;
  private final int axis;

  /** How many axes in a row have failed to split it. */
  private final int stalls;

  Group(Boxes publishers, Boxes subscribers) {
    this(publishers, subscribers, publishers.all(), subscribers.all(), 0, 0);
  }

  private Group(Boxes publishers, Boxes subscribers, int[] ps, int[] ss, int axis, int stalls) {
    this.publishers = publishers;
    this.subscribers = subscribers;
    this.ps = ps;
    this.ss = ss;
    this.axis = axis;
    this.stalls = stalls;
  }

  int size() {
    return ps.length + ss.length;
  }

  /** The threshold: whether testing every pair costs less than one more sort. */
  boolean isCheapToTest() {
    int comparisonsEach = Integer.SIZE - Integer.numberOfLeadingZeros(size());
    return (long) ps.length * ss.length <= (long) TESTS_PER_COMPARISON * comparisonsEach * size();
  }

  boolean isStalled() {
    return stalls == publishers.dimensions;
  }

  /** Sorts along this group's axis and splits at every gap. Parts that lack a role are dropped. */
  void split(Consumer<Group> parts) {
    sort(axis);
    for (int p = 0, s = 0; p < ps.length && s < ss.length; ) {
      int firstP = p;
      int firstS = s;
      double reach = Math.min(publishers.lo(ps[p], axis), subscribers.lo(ss[s], axis));
      while (true) {
        if (p < ps.length && publishers.lo(ps[p], axis) <= reach) {
          reach = Math.max(reach, publishers.hi(ps[p++], axis));
        } else if (s < ss.length && subscribers.lo(ss[s], axis) <= reach) {
          reach = Math.max(reach, subscribers.hi(ss[s++], axis));
        } else {
          break;
        }
      }
      if (p > firstP && s > firstS) {
        parts.accept(part(Arrays.copyOfRange(ps, firstP, p), Arrays.copyOfRange(ss, firstS, s)));
      }
    }
  }

  void testAll(Matches matches) {
    for (int p : ps) {
      for (int s : ss) {
        if (publishers.overlaps(p, subscribers, s)) {
          matches.accept(p, s);
        }
      }
    }
  }

  /** Prepares to match a group that won't split, along the axis on which least overlaps. */
  Sweep sweep() {
    int best = Sweep.sparsestAxis(publishers, ps, subscribers, ss);
    sort(best);
    return new Sweep(publishers, ps, subscribers, ss, best);
  }

  private Group part(int[] partPs, int[] partSs) {
    boolean stalled = partPs.length + partSs.length > STALLED_SHARE * size();
    int nextAxis = (axis + 1) % publishers.dimensions;
    return new Group(publishers, subscribers, partPs, partSs, nextAxis, stalled ? stalls + 1 : 0);
  }

  private void sort(int along) {
    publishers.sort(ps, along, false);
    subscribers.sort(ss, along, false);
  }
}
