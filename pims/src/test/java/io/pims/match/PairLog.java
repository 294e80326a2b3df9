package io.pims.match;

import java.util.ArrayList;
import java.util.List;

/** Writes down what a tracker reports, as "+0,1" and "-0,1". */
final class PairLog implements PairListener {
  private final List<String> lines = new ArrayList<>();

  static List<String> of(OverlapTracker tracker) {
    PairLog log = new PairLog();
    tracker.update(log);
    return log.lines;
  }

  @Override
  public void started(int a, int b) {
    lines.add("+" + Math.min(a, b) + "," + Math.max(a, b));
  }

  @Override
  public void stopped(int a, int b) {
    lines.add("-" + Math.min(a, b) + "," + Math.max(a, b));
  }
}
