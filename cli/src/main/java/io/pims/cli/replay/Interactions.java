package io.pims.cli.replay;

import io.pims.cli.exit.FailureException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Turns enters and leaves into runs of frames in which a pair saw each other. */
final class Interactions {
  // String's own order is by UTF-16 unit, which other languages and `sort` don't share.
  static final Comparator<String> BY_CODE_POINT =
      Comparator.comparing(text -> text.codePoints().toArray(), Arrays::compare);

  /** {@code first} and {@code last} are indices of frames. */
  record Run(String a, String b, int first, int last) {}

  private record Pair(String a, String b) {}

  private final Map<Pair, Integer> sidesSeeing = new HashMap<>();
  private final Set<Pair> changed = new HashSet<>();
  private final Map<Pair, Integer> firstFrames = new HashMap<>();
  private final List<Run> ended = new ArrayList<>();
  private final Set<Pair> entered = new HashSet<>();
  private final boolean keepsPasses;
  private int frame;

  /**
   * A pass is what came and went within a frame. Without swept paths, that is half-applied rows.
   */
  Interactions(boolean keepsPasses) {
    this.keepsPasses = keepsPasses;
  }

  void note(String observer, String seen, boolean began) {
    boolean inOrder = BY_CODE_POINT.compare(observer, seen) < 0;
    Pair pair = inOrder ? new Pair(observer, seen) : new Pair(seen, observer);
    sidesSeeing.merge(pair, began ? 1 : -1, (sides, step) -> sides == -step ? null : sides + step);
    changed.add(pair);
    if (began && keepsPasses) {
      entered.add(pair);
    }
  }

  /** Reads the views. */
  void endFrame(String time) {
    for (Pair pair : changed) {
      int sides = sidesSeeing.getOrDefault(pair, 0);
      if (sides == 2) {
        firstFrames.putIfAbsent(pair, frame);
      } else if (sides == 0) {
        end(pair);
        if (entered.contains(pair)) {
          ended.add(new Run(pair.a(), pair.b(), frame, frame));
        }
      } else {
        throw new FailureException(
            "at time %s the views of %s and %s disagree".formatted(time, pair.a(), pair.b()));
      }
    }
    changed.clear();
    entered.clear();
    frame++;
  }

  /** Every run, in order of its start and then of its ids. */
  List<Run> finish() {
    List.copyOf(firstFrames.keySet()).forEach(this::end);
    return ended.stream()
        .sorted(
            Comparator.comparingInt(Run::first)
                .thenComparing(Run::a, BY_CODE_POINT)
                .thenComparing(Run::b, BY_CODE_POINT))
        .toList();
  }

  private void end(Pair pair) {
    Integer first = firstFrames.remove(pair);
    if (first != null) {
      ended.add(new Run(pair.a(), pair.b(), first, frame - 1));
    }
  }
}
