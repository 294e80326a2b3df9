package io.pims.server.channel;

/** Takes the messages of all lanes of a {@link Channel}. */
@FunctionalInterface
public interface Receiver {
  /** Called on the channel's threads, several at once. Must not block. May keep the array. */
  void receive(byte[] message);
}
