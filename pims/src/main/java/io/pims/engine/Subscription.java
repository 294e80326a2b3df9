package io.pims.engine;

import io.pims.link.Report;
import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.predict.Promise;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one peer has been told of one of this server's objects. */
final class Subscription {
  final Own own;
  final Promise promise;
  private State state;
  private @Nullable Vector heading;

  /** Starts from a description, which carries everything. */
  Subscription(Own own, Promise promise) {
    this.own = own;
    this.promise = promise;
    state = own.body.state;
    heading = own.body.heading;
  }

  /** Adds the state and heading to a report if the peer lacks them, and counts them as told. */
  void catchUp(Report report) {
    Body body = own.body;
    if (!body.state.equals(state)) {
      state = body.state;
      report.state = state;
    }
    if (!Objects.equals(body.heading, heading)) {
      heading = body.heading;
      report.heading = heading;
    }
  }
}
