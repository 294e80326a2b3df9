package io.pims.match;

/** Tests every pair. */
final class BruteForce extends BoxMatcher {
  @Override
  void matchBoxes(Boxes publishers, Boxes subscribers, Matches matches) {
    for (int p = 0; p < publishers.size(); p++) {
      for (int s = 0; s < subscribers.size(); s++) {
        if (publishers.overlaps(p, subscribers, s)) {
          matches.accept(p, s);
        }
      }
    }
  }
}
