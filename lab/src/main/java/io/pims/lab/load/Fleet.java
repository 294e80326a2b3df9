package io.pims.lab.load;

import java.time.Duration;

/** A script's clients, connected and with their objects registered. For one thread. */
public interface Fleet extends AutoCloseable {
  /** The longest wait for a server, after which the run has failed. */
  Duration TIMEOUT = Duration.ofSeconds(90);

  /** Moves a client's objects to their positions at that step. */
  void call(int client, int step);

  /** Reads deliveries, waiting up to about {@code nanos} for one. */
  void listen(long nanos);

  /** Returns once all that follows from the calls so far has been delivered. */
  void settle();

  /** The number of the server that the client is on now. */
  int serverOf(int client);

  @Override
  void close();
}
