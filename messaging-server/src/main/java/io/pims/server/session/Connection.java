package io.pims.server.session;

/**
 * A gateway's way to one client. The server calls it on the engine's thread, so nothing here may
 * block; the gateway answers through the {@link Inbox} that {@link Hub#connect} gave it.
 */
public interface Connection {
  /**
   * Whether to go on writing. While this is false, deliveries wait in the server, where updates
   * overwrite each other. Call {@link Inbox#roomAvailable} when it turns true again.
   */
  boolean hasRoom();

  /** Adds to the batch. A closing server also calls it without room. */
  void write(Outgoing message);

  /** The same for many updates at once. */
  default void write(Moves moves) {
    moves.forEach(this::write);
  }

  /** The bytes that {@link #write} would add, for the client's budget. */
  default int sizeOf(Outgoing message) {
    return message.weight();
  }

  /** Sends the batch. */
  void flush();

  /** Asks the gateway to stop submitting, as the inbox is full, or to go on. On any thread. */
  void setReading(boolean reading);

  /** Closes, after a fair try at sending what was flushed. Nothing is called after this. */
  void close();
}
