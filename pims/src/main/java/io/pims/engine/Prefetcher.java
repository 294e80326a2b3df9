package io.pims.engine;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;

/**
 * Reads, for many bodies at once, what is about to be worked on for each. It changes nothing.
 *
 * <p>A busy engine's data is far larger than the processor's caches. A fetch that the work waits
 * for takes 150 ns or more, but in a short loop dozens are under way together, at 8 ns each.
 */
final class Prefetcher {
  /** So many bodies' data fits the nearest caches. */
  static final int BODIES = 128;

  private final Watchers watchers;

  /** Keeps the reads from being optimised away. */
  long read;

  Prefetcher(Watchers watchers) {
    this.watchers = watchers;
  }

  /** For moving the bodies in their trackers. */
  void extents(List<Body> bodies, int first) {
    long sum = 0;
    for (int i = first; i < end(bodies, first); i++) {
      Body body = bodies.get(i);
      sum +=
          (long) body.profile.box().x() + (body.extents.length == 0 ? 0 : body.extents[0].handle());
    }
    read += sum;
  }

  /** For judging pairs, of two entries each. */
  void pairs(List<Body> pairs) {
    long sum = 0;
    for (int i = 0; i < pairs.size(); i++) {
      Body body = pairs.get(i);
      sum += (long) (body.x + body.plainAura) + body.watchers.elements().length;
    }
    for (int i = 0; i < pairs.size(); i++) {
      Own own = pairs.get(i).own;
      sum += own == null ? 0 : own.seen.size() + own.viewer.table.prefetch();
    }
    for (int i = 0; i < pairs.size(); i++) {
      Own own = pairs.get(i).own;
      sum += own != null && own.seen.contains(pairs.get(i ^ 1).index()) ? 1 : 0;
    }
    for (int i = 0; i < pairs.size(); i++) {
      Own own = pairs.get(i).own;
      sum += own == null ? 0 : own.viewer.table.prefetchRow(pairs.get(i ^ 1));
    }
    for (int i = 0; i < pairs.size(); i++) {
      // A watcher that goes gives its place to the last one.
      LongArrayList all = pairs.get(i).watchers;
      long last = all.isEmpty() ? -1 : all.getLong(all.size() - 1);
      sum += last < 0 ? 0 : watchers.table(last).prefetchRow(Watchers.row(last));
    }
    for (int i = 0; i < pairs.size(); i++) {
      Own own = pairs.get(i).own;
      sum += own == null ? 0 : own.viewer.listener.prefetch(pairs.get(i ^ 1));
    }
    read += sum;
  }

  /** For telling the bodies' watchers of a change. */
  void watchers(List<Body> bodies, int first) {
    long sum = 0;
    for (int i = first; i < end(bodies, first); i++) {
      Body body = bodies.get(i);
      LongArrayList all = body.watchers;
      sum +=
          all.isEmpty()
              ? 0
              : all.getLong(0) + all.getLong(all.size() / 2) + all.getLong(all.size() - 1);
      sum += body.own == null ? 0 : body.own.viewer.table.number;
    }
    for (int i = first; i < end(bodies, first); i++) {
      sum += watchers.prefetch(bodies.get(i));
    }
    read += sum;
  }

  private static int end(List<Body> bodies, int first) {
    return Math.min(bodies.size(), first + BODIES);
  }
}
