package io.pims.lab.replay;

import io.pims.lab.failure.FailureException;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Turns enters and leaves into runs of frames in which a pair saw each other. */
public final class Interactions {
  // String's own order is by UTF-16 unit, which other languages and `sort` don't share.
  private static final Comparator<String> BY_CODE_POINT =
      Comparator.comparing(text -> text.codePoints().toArray(), Arrays::compare);

  /** {@code a} and {@code b} are objects, and {@code first} and {@code last} are frames. */
  public record Run(int a, int b, int first, int last) {}

  private record Pair(int a, int b) {}

  private final List<String> ids;
  private final int[] ranks;
  private final Map<Pair, Integer> sidesSeeing = new HashMap<>();
  private final Set<Pair> unsettled = new HashSet<>();
  private final Map<Pair, Integer> firstFrames = new HashMap<>();
  private final List<Run> ended = new ArrayList<>();
  private final Set<Pair> entered = new HashSet<>();
  private final boolean keepsPasses;
  private int frame;

  /**
   * {@code keepsPasses} keeps a pair that entered and left within one frame. Without swept paths
   * such a pair is only an artefact of a half-applied frame.
   */
  Interactions(List<String> ids, boolean keepsPasses) {
    this.ids = ids;
    this.keepsPasses = keepsPasses;
    int[] sorted = IntStream.range(0, ids.size()).toArray();
    IntArrays.quickSort(sorted, (a, b) -> BY_CODE_POINT.compare(ids.get(a), ids.get(b)));
    ranks = new int[sorted.length];
    for (int rank = 0; rank < sorted.length; rank++) {
      ranks[sorted[rank]] = rank;
    }
  }

  /** Orders objects by their ids as text. */
  Comparator<Integer> byId() {
    return Comparator.comparingInt(object -> ranks[object]);
  }

  void note(int observer, int seen, boolean began) {
    Pair pair = ranks[observer] < ranks[seen] ? new Pair(observer, seen) : new Pair(seen, observer);
    sidesSeeing.merge(pair, began ? 1 : -1, (sides, step) -> sides == -step ? null : sides + step);
    unsettled.add(pair);
    if (began && keepsPasses) {
      entered.add(pair);
    }
  }

  /** Records the frame's views. A pair that only one side has reported keeps its previous state. */
  void endFrame() {
    unsettled.removeIf(this::settle);
    frame++;
  }

  /** Throws if any view is one-sided, which after a barrier is a fault of the cluster. */
  void requireAgreement(String time) {
    if (!unsettled.isEmpty()) {
      Pair pair = unsettled.iterator().next();
      throw new FailureException(
          "at time %s the views of %s and %s disagree"
              .formatted(time, ids.get(pair.a()), ids.get(pair.b())));
    }
  }

  /** Every run, in order of its start and then of its ids. */
  List<Run> finish() {
    List.copyOf(firstFrames.keySet()).forEach(this::end);
    ended.sort(
        Comparator.comparingInt(Run::first)
            .thenComparing(Run::a, byId())
            .thenComparing(Run::b, byId()));
    return ended;
  }

  private boolean settle(Pair pair) {
    int sides = sidesSeeing.getOrDefault(pair, 0);
    if (sides != 0 && sides != 2) {
      return false;
    }
    boolean passed = entered.remove(pair);
    if (sides == 2) {
      firstFrames.putIfAbsent(pair, frame);
    } else {
      end(pair);
      if (passed) {
        ended.add(new Run(pair.a(), pair.b(), frame, frame));
      }
    }
    return true;
  }

  private void end(Pair pair) {
    Integer first = firstFrames.remove(pair);
    if (first != null) {
      ended.add(new Run(pair.a(), pair.b(), first, frame - 1));
    }
  }
}
