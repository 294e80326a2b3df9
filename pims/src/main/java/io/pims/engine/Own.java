package io.pims.engine;

import io.pims.link.Description;
import io.pims.link.RecordWriter;
import io.pims.link.Report;
import io.pims.model.Profile;
import io.pims.predict.Cadence;
import io.pims.predict.Mover;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import org.jspecify.annotations.Nullable;

/** What only the owning server keeps about an object. */
final class Own implements Mover {
  final Body body;
  final Viewer viewer;

  /** Stands for the object in records to peers. */
  final int handle;

  /** What it sees, by {@link Body#index}. */
  final IntSet seen = new IntOpenHashSet(0);

  /** What has changed since peers were last sent to, as {@link Body#changes}. */
  int unsent;

  /** What it has done since then. The views keep their own list, as they may be ahead. */
  @Nullable Deeds deeds;

  /** Set by its first swept path. */
  @Nullable Encounters encounters;

  /** Set while it is offered to another server, or has just come from one. */
  @Nullable Handover handover;

  /** Whether its next description takes it from another server. */
  boolean claims;

  private final Cadence cadence;

  Own(Body body, Viewer viewer, int handle, Cadence cadence) {
    this.body = body;
    this.viewer = viewer;
    this.handle = handle;
    this.cadence = cadence;
  }

  @Override
  public double x() {
    return body.x;
  }

  @Override
  public double y() {
    return body.y;
  }

  @Override
  public double z() {
    return body.z;
  }

  @Override
  public Profile profile() {
    return body.profile;
  }

  @Override
  public Cadence cadence() {
    return cadence;
  }

  Deeds deeds() {
    if (deeds == null) {
      deeds = new Deeds();
    }
    return deeds;
  }

  /** Adds a straight move to what peers have yet to hear of. */
  void sweep(double x, double y, double z) {
    if (encounters == null) {
      encounters = new Encounters();
    }
    if (!deeds().hasPath()) {
      deeds().pathNumber = encounters.nextPath();
    }
    deeds().sweep(body, x, y, z);
  }

  boolean hears(Body sender) {
    return handover == null || handover.letsHear(sender);
  }

  /** Writes everything about it, leaving in {@code report} the fix that was sent. */
  void describeTo(RecordWriter records, Report report, double now) {
    report.fix.of(this, now);
    report.state = body.state;
    report.heading = body.heading;
    records.describe(
        handle, new Description(body.id(), body.epoch, body.profile, body.events), report);
  }
}
