package io.pims.server.topics;

/** Why a server closed a subscriber's connection. */
enum Cut {
  SLOW_CONSUMER("it fell too far behind"),
  GAP("a message for it was lost");

  final String explanation;

  Cut(String explanation) {
    this.explanation = explanation;
  }
}
