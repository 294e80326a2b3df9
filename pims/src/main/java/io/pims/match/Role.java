package io.pims.match;

/** What an extent does. Two extents can pair when one publishes and the other subscribes. */
public enum Role {
  PUBLISHER,
  SUBSCRIBER,
  BOTH;

  boolean publishes() {
    return this != SUBSCRIBER;
  }

  boolean subscribes() {
    return this != PUBLISHER;
  }
}
