package io.pims.match;

/** What an extent does. Two extents can pair when one publishes and the other subscribes. */
public enum Role {
  PUBLISHER,
  SUBSCRIBER,
  BOTH;

  public boolean publishes() {
    return this != SUBSCRIBER;
  }

  public boolean subscribes() {
    return this != PUBLISHER;
  }

  public boolean pairsWith(Role other) {
    return this != other || this == BOTH;
  }
}
