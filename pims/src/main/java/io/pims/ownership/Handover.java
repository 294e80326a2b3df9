package io.pims.ownership;

import io.pims.replication.Claim;
import it.unimi.dsi.fastutil.longs.LongArraySet;
import it.unimi.dsi.fastutil.longs.LongSet;
import org.jspecify.annotations.Nullable;

/** One server's side of an object that is changing servers. */
final class Handover {
  final int handle;
  final boolean arriving;

  /** The servers whose events the other owner delivers to the object. */
  final LongSet muted = new LongArraySet();

  /** On the arriving side, the server that the object comes from. */
  long formerServer;

  /** On the leaving side, the claim that waits for the markers. */
  @Nullable Claim claim;

  double givesUpAt;

  Handover(int handle, boolean arriving) {
    this.handle = handle;
    this.arriving = arriving;
  }
}
