package io.pims.engine;

import io.pims.model.Profile;
import io.pims.model.Situation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** A simulated object, with everything that it has published lately. */
final class Actor {
  /** What was published at one time; no profile means that the object didn't exist. */
  record Version(long since, Profile profile, Situation situation) {}

  final String id;
  VirtualCluster.Node node;
  RecordingClient client;

  /** Whether an old owner may still hold it, which only a live claim can put right. */
  boolean takenOver;

  final List<Version> history = new ArrayList<>();
  Body body;

  /** When it was last new, changed or teleported: each excuses one round trip. */
  long disturbedAt;

  Actor(String id, VirtualCluster.Node node, RecordingClient client) {
    this.id = id;
    this.node = node;
    this.client = client;
    history.add(new Version(Long.MIN_VALUE, null, null));
  }

  Version latest() {
    return history.get(history.size() - 1);
  }

  boolean exists() {
    return latest().profile() != null;
  }

  /** Whether any version that was the latest at some time from {@code from} on passes the test. */
  boolean anySince(long from, Predicate<Version> test) {
    for (int i = history.size() - 1; ; i--) {
      if (test.test(history.get(i))) {
        return true;
      }
      if (history.get(i).since() <= from) {
        return false;
      }
    }
  }
}
