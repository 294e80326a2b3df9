package io.pims.predict;

/** Everything that can meet across one link in one world and kind. */
final class Zone {
  record Key(String world, String kind) {}

  /**
   * Stands for each tree until it is needed, as a client may give every object kinds of its own.
   */
  private static final BallTree EMPTY = new BallTree(new Timeline());

  final Key key;

  /** The peer's objects that sense this kind. */
  BallTree sensors = EMPTY;

  /**
   * The peer's objects that emit it farther than they sense it: all that the sensors don't cover.
   */
  BallTree beacons = EMPTY;

  /** Local objects that emit this kind and whose moves the peer isn't getting. */
  BallTree dormantEmitters = EMPTY;

  int users;

  Zone(Key key) {
    this.key = key;
  }

  BallTree sensorsToAddTo(Timeline theirs) {
    sensors = orNew(sensors, theirs);
    return sensors;
  }

  BallTree beaconsToAddTo(Timeline theirs) {
    beacons = orNew(beacons, theirs);
    return beacons;
  }

  BallTree dormantEmittersToAddTo(Timeline ours) {
    dormantEmitters = orNew(dormantEmitters, ours);
    return dormantEmitters;
  }

  private static BallTree orNew(BallTree tree, Timeline timeline) {
    return tree.equals(EMPTY) ? new BallTree(timeline) : tree;
  }
}
