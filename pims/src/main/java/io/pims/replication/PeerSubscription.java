package io.pims.replication;

import io.pims.link.PositionReport;
import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.predict.Promise;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one peer has been told of one local object. */
final class PeerSubscription {
  final LocalObject object;
  final Promise promise;
  private State state;
  private @Nullable Vector heading;
  private long revision;

  /** Starts from a description, which carries everything. */
  PeerSubscription(LocalObject object, Promise promise) {
    this.object = object;
    this.promise = promise;
    state = object.state();
    heading = object.heading();
    revision = object.revision();
  }

  /** Whether the peer gets every move, and has the latest. */
  boolean isUpToDate() {
    return promise.isLive() && revision == object.revision();
  }

  /** Adds the state and heading to a report if the peer lacks them, and counts all as told. */
  void catchUp(PositionReport report) {
    revision = object.revision();
    if (!object.state().equals(state)) {
      state = object.state();
      report.state = state;
    }
    if (!Objects.equals(object.heading(), heading)) {
      heading = object.heading();
      report.heading = heading;
    }
  }
}
