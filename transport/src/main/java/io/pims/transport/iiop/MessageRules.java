package io.pims.transport.iiop;

import java.io.IOException;

/** What one side of a connection takes from the other. */
interface MessageRules {
  /**
   * Checks a message, and may disarm it in place.
   *
   * @return whether the ORB will answer it
   * @throws IOException if the connection must end; a {@link java.net.ProtocolException} is counted
   */
  boolean admit(GiopMessage message) throws IOException;

  /** How much to read from the network at once. */
  int bufferBytes();
}
