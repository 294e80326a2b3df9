package io.pims.lab.load;

/** Hears what a fleet's clients receive. Calls for one client come one at a time. */
public interface DeliveryObserver {
  void entered(int observer, int seen, double x, double y);

  void left(int observer, int seen);

  void updated(int client, int seen, double x, double y);

  /** Updates that were counted but not read, to spare the generator. */
  default void passedOver(int updates) {}
}
