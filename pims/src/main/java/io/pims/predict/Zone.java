package io.pims.predict;

/** Everything that can meet across one link in one world and kind. */
final class Zone {
  record Key(String world, String kind) {}

  final Key key;

  /** The peer's objects that sense this kind. */
  final BallTree sensors;

  /**
   * The peer's objects that emit it farther than they sense it: all that the sensors don't cover.
   */
  final BallTree beacons;

  /** Our objects that emit this kind and whose moves the peer isn't getting. */
  final BallTree dormantEmitters;

  int users;

  Zone(Key key, Timeline ours, Timeline theirs) {
    this.key = key;
    sensors = new BallTree(theirs);
    beacons = new BallTree(theirs);
    dormantEmitters = new BallTree(ours);
  }
}
