package io.pims.replication;

import io.pims.link.Lane;

/** Carries an engine's messages to other engines. It may lose or double some. */
@FunctionalInterface
public interface LaneOutput {
  /** On the admin lane a message goes to every engine, and {@code to} means nothing. */
  void send(Lane lane, long to, byte[] message);
}
