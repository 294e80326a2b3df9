package io.pims.engine;

import io.pims.link.Description;
import io.pims.link.Report;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One server's side of an object that is changing servers. See {@link Handovers}. */
final class Handover {
  final Own object;
  final boolean arriving;

  /** The peers whose events the other server delivers to the object. */
  final Set<Inbound> deafTo = new HashSet<>();

  /** The link to the server that it comes from or goes to; null until that has claimed it. */
  @Nullable Inbound other;

  double givesUpAt;

  /** On the leaving side, the claim that waits for the cuts. */
  @Nullable Description claim;

  int claimedHandle;
  final Report claimedAt = new Report();

  Handover(Own object, boolean arriving) {
    this.object = object;
    this.arriving = arriving;
  }

  boolean letsHear(Body sender) {
    return sender.ghost == null || !deafTo.contains(sender.ghost.from());
  }
}
