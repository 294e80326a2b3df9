package io.pims.lab.failure;

/** The user's flags or file are wrong. The message is all that they see; the exit code is 2. */
public final class WrongInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public WrongInputException(String message) {
    super(message);
  }

  public WrongInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
