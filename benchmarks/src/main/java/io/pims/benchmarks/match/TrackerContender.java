package io.pims.benchmarks.match;

import io.pims.benchmarks.match.Recording.Step;
import io.pims.match.OverlapTracker;
import io.pims.match.PairListener;
import io.pims.match.Role;

/** One of our trackers, through its public interface. */
final class TrackerContender extends Contender implements PairListener {
  private final OverlapTracker tracker;
  private final double[] centre;

  TrackerContender(Recording recording, OverlapTracker tracker) {
    super(recording);
    this.tracker = tracker;
    centre = new double[recording.dimensions];
    for (int id = 0; id < recording.radii.length; id++) {
      copyCentre(recording.start, id);
      tracker.add(Role.BOTH, centre, centre, recording.radii[id]);
    }
    tracker.update(this);
  }

  @Override
  void play(Step step) {
    for (int i = 0; i < step.ids.length; i++) {
      copyCentre(step.positions, i);
      tracker.move(step.ids[i], centre, centre, recording.radii[step.ids[i]]);
    }
    tracker.update(this);
  }

  @Override
  public void started(int a, int b) {
    enters++;
  }

  @Override
  public void stopped(int a, int b) {
    leaves++;
  }

  private void copyCentre(double[] positions, int index) {
    for (int axis = 0; axis < centre.length; axis++) {
      centre[axis] = positions[index * centre.length + axis];
    }
  }
}
