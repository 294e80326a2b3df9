package io.pims.server;

/** A server could not start or join its cluster. The message is meant for an operator. */
public final class StartException extends Exception {
  private static final long serialVersionUID = 1;

  StartException(String message, Throwable cause) {
    super(message, cause);
  }
}
