package io.pims.lab.load;

/** Receives the deliveries to a fleet's clients. Calls for one client come one at a time. */
public interface DeliveryObserver {
  void entered(int observer, int seen, double x, double y);

  void left(int observer, int seen);

  void updated(int client, int seen, double x, double y);

  /** Counts updates that were not decoded, to save the generator's CPU. */
  default void skipped(int updates) {}
}
