package io.pims.transport.iiop;

import java.io.IOException;

/** Decides which GIOP messages from the other side may reach the ORB. */
interface MessageRules {
  /**
   * Checks a message, and may overwrite parts that the ORB must not decode.
   *
   * @return whether the ORB will answer it
   * @throws IOException if the connection must end; a {@link java.net.ProtocolException} is counted
   */
  boolean admit(GiopMessage message) throws IOException;

  /** How much to read from the network at once. */
  int bufferBytes();
}
