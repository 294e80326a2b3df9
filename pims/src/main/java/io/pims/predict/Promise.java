package io.pims.predict;

import org.jspecify.annotations.Nullable;

/** What one peer was last told of one of this server's objects. */
public final class Promise extends Forecast {
  final Mover mover;
  final int handle;

  /** While not live: when it must be looked at again. The wait until then is the paper's tal. */
  double due;

  /** Its place in the {@link DueSchedule}, or -1. */
  int place = -1;

  /** The peer's ball that was nearest in the last search, which the next one tries first. */
  @Nullable Ball witness;

  Promise(Timeline timeline, Mover mover, int handle) {
    super(timeline);
    this.mover = mover;
    this.handle = handle;
  }

  /** The number that the caller gave the object. */
  public int handle() {
    return handle;
  }

  @Override
  double due() {
    return due;
  }

  /** How far inside the promised ball the object is; negative outside. */
  double room() {
    return radiusNow() - distanceTo(mover.x(), mover.y(), mover.z());
  }
}
