package io.pims.replication;

import io.pims.link.Description;
import io.pims.link.PositionReport;
import io.pims.model.Vector;

/** A peer's description of an object, which says that the peer owns it. */
public final class Claim {
  final int peerHandle;

  /** The latest that the peer has said of the object. */
  final PositionReport report = new PositionReport();

  private final PeerObjects claimant;
  private final Description description;

  Claim(PeerObjects claimant, int peerHandle, Description description) {
    this.claimant = claimant;
    this.peerHandle = peerHandle;
    this.description = description;
  }

  public long server() {
    return claimant.server;
  }

  public Description description() {
    return description;
  }

  public Vector position() {
    return new Vector(report.sample.x, report.sample.y, report.sample.z);
  }

  /** False once it has been let through, or has ended with the link's session. */
  public boolean isHeld() {
    return claimant.holds(this);
  }

  public void letThrough() {
    claimant.letThrough(this);
  }
}
