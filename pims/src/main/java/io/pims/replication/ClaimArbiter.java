package io.pims.replication;

/** Decides who owns an object that a peer describes. */
public interface ClaimArbiter {
  /**
   * Whether the claim must wait. The arbiter then {@linkplain Claim#letThrough lets it through}.
   */
  boolean holdsBack(Claim claim);

  /** Makes the object the claimant's, and returns its handle; none if the claim loses. */
  int grant(Claim claim);

  /** That server is about to claim the object with that epoch. */
  void heardRequest(long server, String id, long epoch);

  /** From here on, that server's events reach the object through its owner of that epoch. */
  void heardMarker(long server, String id, long epoch);
}
