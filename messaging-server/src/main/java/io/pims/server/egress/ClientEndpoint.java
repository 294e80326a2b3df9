package io.pims.server.egress;

import java.util.concurrent.Executor;

/**
 * A gateway's way to one client. Nothing here may block. {@link #write}, {@link #flush} and {@link
 * #close} are called on its {@link #egressThread}, and the rest on any thread.
 */
public interface ClientEndpoint {
  /** Runs tasks one at a time, in order. Endpoints that share one also share encoded updates. */
  Executor egressThread();

  /**
   * Whether to send more. While this is false, deliveries wait in the engine, where updates
   * overwrite each other. The gateway tells its inbox when it turns true again.
   */
  boolean hasRoom();

  /** Adds to the batch. */
  void write(Outgoing message);

  /** The same for many updates at once. */
  default void write(PositionUpdates updates) {
    updates.forEach(this::write);
  }

  /** The bytes that {@link #write} adds, for the client's budget. */
  int sizeOf(Outgoing message);

  /** Sends the batch. */
  void flush();

  /** Asks the gateway to stop submitting, as the inbox is full, or to go on. */
  void setReading(boolean reading);

  /** Closes, after a fair try at sending what was flushed. Nothing is written after this. */
  void close();
}
