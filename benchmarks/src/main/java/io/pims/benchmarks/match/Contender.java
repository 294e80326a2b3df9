package io.pims.benchmarks.match;

import io.pims.benchmarks.match.Recording.Step;
import io.pims.match.Clt;
import io.pims.match.Ranges;
import io.pims.match.TiledClt;
import java.util.List;

/** A matcher that plays a recording, and works out each pair that enters or leaves. */
abstract class Contender {
  static final List<String> NAMES = List.of("tiled-clt", "rebuilt-grid", "clt", "ph-tree");

  /** Totals since the empty world. */
  record PairCounts(long enters, long leaves) {
    long pairs() {
      return enters - leaves;
    }
  }

  final Recording recording;
  long enters;
  long leaves;
  private int next;

  Contender(Recording recording) {
    this.recording = recording;
  }

  static Contender named(String name, Recording recording) {
    int size = recording.radii.length;
    return switch (name) {
      case "tiled-clt" -> new TrackerContender(recording, new TiledClt(recording.dimensions));
      case "clt" ->
          new TrackerContender(recording, new Clt(recording.dimensions, Ranges.CLOSED, size, size));
      case "ph-tree" -> new PhTreeContender(recording);
      case "rebuilt-grid" -> new RebuiltGrid(recording);
      default -> throw new IllegalArgumentException("no matcher is named " + name);
    };
  }

  abstract void play(Step step);

  final void step() {
    play(recording.steps.get(next));
    next = (next + 1) % recording.steps.size();
  }

  final PairCounts counts() {
    return new PairCounts(enters, leaves);
  }
}
