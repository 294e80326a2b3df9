package io.pims.lab.referee;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;

/**
 * Compares the overlaps of the published positions with the clients' views. An overlap is found
 * once both sides have seen it.
 */
public final class Referee {
  /** How long after its end an overlap may still be reported. */
  static final Duration GRACE = Duration.ofSeconds(2);

  /** {@code foundApart} are those of {@code found} whose two sides are on different servers. */
  public record Score(long found, long foundApart, long missed) {}

  private record Pair(int observer, int seen) {}

  private static final class Overlap {
    final Set<Integer> unaware = new HashSet<>();
    Duration start = Duration.ZERO;
    Duration end = Duration.ZERO;
  }

  private final OverlapOracle oracle;
  private final BiPredicate<Integer, Integer> apart;
  private final Set<Pair> inView = new HashSet<>();
  // Both maps hold the latest overlap of each pair, keyed with the lower number as the
  // observer.
  private final Map<Pair, Overlap> lasting = new HashMap<>();
  private final Map<Pair, Overlap> endedInOrder = new LinkedHashMap<>();
  private Duration now = Duration.ZERO;
  private long found;
  private long foundApart;
  private long missed;
  private Duration longestMiss = Duration.ZERO;

  public Referee(OverlapOracle oracle, BiPredicate<Integer, Integer> apart) {
    this.oracle = oracle;
    this.apart = apart;
  }

  /** Notes that the oracle's current positions were published at {@code time}. */
  public void published(Duration time) {
    now = time;
    oracle.report(this::changed);
    Iterator<Overlap> oldestFirst = endedInOrder.values().iterator();
    while (oldestFirst.hasNext()) {
      Overlap oldest = oldestFirst.next();
      if (now.minus(oldest.end).compareTo(GRACE) < 0) {
        break;
      }
      settle(oldest);
      oldestFirst.remove();
    }
  }

  public void viewChanged(int observer, int seen, boolean began) {
    if (began) {
      inView.add(new Pair(observer, seen));
      credit(observer, seen);
    } else {
      inView.remove(new Pair(observer, seen));
    }
  }

  public Score score() {
    return new Score(found, foundApart, missed);
  }

  /** The score once no more deliveries can arrive. */
  public Score finalScore() {
    List.copyOf(lasting.keySet()).forEach(pair -> changed(pair.observer(), pair.seen(), false));
    endedInOrder.values().forEach(this::settle);
    endedInOrder.clear();
    return score();
  }

  public Duration longestMiss() {
    return longestMiss;
  }

  private void changed(int a, int b, boolean overlapping) {
    Pair pair = new Pair(a, b);
    if (!overlapping) {
      Overlap overlap = requireNonNull(lasting.remove(pair));
      overlap.end = now;
      endedInOrder.put(pair, overlap);
      return;
    }
    Overlap earlier = endedInOrder.remove(pair);
    if (earlier != null) {
      settle(earlier);
    }
    Overlap overlap = new Overlap();
    overlap.start = now;
    overlap.unaware.addAll(List.of(a, b));
    lasting.put(pair, overlap);
    // A view may still be open: if the move that parted the pair was overwritten, no new enter
    // comes.
    credit(a, b);
    credit(b, a);
  }

  private void credit(int observer, int seen) {
    Pair pair = new Pair(Math.min(observer, seen), Math.max(observer, seen));
    Overlap overlap = lasting.getOrDefault(pair, endedInOrder.get(pair));
    if (overlap != null
        && inView.contains(new Pair(observer, seen))
        && overlap.unaware.remove(observer)
        && overlap.unaware.isEmpty()) {
      found++;
      foundApart += apart.test(observer, seen) ? 1 : 0;
    }
  }

  private void settle(Overlap overlap) {
    if (!overlap.unaware.isEmpty()) {
      missed++;
      longestMiss = Collections.max(List.of(longestMiss, overlap.end.minus(overlap.start)));
    }
  }
}
