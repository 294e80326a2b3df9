package io.pims.match;

/** Matches boxes by adding them to a new tracker and updating it once. */
final class BoxTracking extends BoxMatcher {
  interface Trackers {
    OverlapTracker create(int dimensions, int publishers, int subscribers);
  }

  private final Trackers trackers;

  BoxTracking(Trackers trackers) {
    this.trackers = trackers;
  }

  @Override
  void matchBoxes(Boxes publishers, Boxes subscribers, Matches matches) {
    OverlapTracker tracker =
        trackers.create(publishers.dimensions, publishers.size(), subscribers.size());
    addAll(tracker, Role.PUBLISHER, publishers);
    addAll(tracker, Role.SUBSCRIBER, subscribers);
    tracker.update(
        new PairListener() {
          @Override
          public void started(int a, int b) {
            // A new tracker's handles count up from 0.
            int p = Math.min(a, b);
            int s = Math.max(a, b) - publishers.size();
            // A tracker measures distance, and so misses a gap that is too small to square.
            if (publishers.overlaps(p, subscribers, s)) {
              matches.accept(p, s);
            }
          }

          @Override
          public void stopped(int a, int b) {
            throw new AssertionError("a pair stopped in a first update");
          }
        });
  }

  private static void addAll(OverlapTracker tracker, Role role, Boxes boxes) {
    double[] lo = new double[boxes.dimensions];
    double[] hi = new double[boxes.dimensions];
    for (int box = 0; box < boxes.size(); box++) {
      for (int axis = 0; axis < lo.length; axis++) {
        lo[axis] = boxes.lo(box, axis);
        hi[axis] = Math.max(boxes.hi(box, axis), -Double.MAX_VALUE);
      }
      tracker.add(role, lo, hi, 0);
    }
  }
}
