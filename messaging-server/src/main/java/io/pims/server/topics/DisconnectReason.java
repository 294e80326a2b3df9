package io.pims.server.topics;

/** Why a server closed a subscriber's connection. */
enum DisconnectReason {
  SLOW_CONSUMER("it fell too far behind"),
  GAP("a message for it was lost");

  final String explanation;

  DisconnectReason(String explanation) {
    this.explanation = explanation;
  }
}
