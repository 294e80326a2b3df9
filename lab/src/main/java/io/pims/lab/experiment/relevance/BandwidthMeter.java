package io.pims.lab.experiment.relevance;

import io.pims.engine.Body;
import io.pims.engine.LeaveReason;
import io.pims.engine.UpdateSink;
import io.pims.engine.ViewListener;

/** A client that only adds up the bytes of its updates, second by second. */
final class BandwidthMeter implements ViewListener, UpdateSink {
  static final int BYTES_PER_UPDATE = 100;

  private long total;
  private long thisSecond;
  private long busiestSecond;

  void endSecond() {
    total += thisSecond;
    busiestSecond = Math.max(busiestSecond, thisSecond);
    thisSecond = 0;
  }

  long totalBytes() {
    return total;
  }

  long mostBytesInASecond() {
    return busiestSecond;
  }

  @Override
  public boolean update(Body seen, boolean stateChanged, boolean headingChanged) {
    thisSecond += BYTES_PER_UPDATE;
    return true;
  }

  // As in the paper, a player knows of every avatar from the start, and only updates count.
  @Override
  public void entered(Body observer, Body seen) {}

  @Override
  public void left(Body observer, Body seen, LeaveReason reason) {}
}
