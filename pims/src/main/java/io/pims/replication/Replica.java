package io.pims.replication;

import io.pims.predict.Forecast;

/** Ties an object in the store to the peer that owns it. */
final class Replica {
  final PeerObjects owner;
  final int handle;
  final int peerHandle;
  final Forecast forecast;

  /** How many reliable events the object has sent, as far as they have arrived. */
  long events;

  Replica(PeerObjects owner, int handle, int peerHandle, Forecast forecast) {
    this.owner = owner;
    this.handle = handle;
    this.peerHandle = peerHandle;
    this.forecast = forecast;
  }
}
