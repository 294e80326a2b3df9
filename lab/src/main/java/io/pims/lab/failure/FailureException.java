package io.pims.lab.failure;

/** The work could not be done. The message is all that the user sees; the exit code is 1. */
public final class FailureException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public FailureException(String message) {
    super(message);
  }

  public FailureException(String message, Throwable cause) {
    super(message, cause);
  }
}
