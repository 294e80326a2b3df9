package io.pims.client;

/** The client's one logger. Programs configure it by this name, so the name must stay. */
final class ClientLog {
  static final System.Logger LOG = System.getLogger("io.pims.client.PimsClient");

  private ClientLog() {}
}
