package io.pims.server;

/** What carries messages between servers. One kind holds for a whole cluster. */
public enum ChannelKind {
  /** JMS topics on a cluster of embedded Artemis brokers. */
  JMS,
  /** Event channels of a CORBA Notification Service in each server. */
  CORBA
}
