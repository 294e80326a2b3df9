package io.pims.client;

import org.jspecify.annotations.Nullable;

/** A call to a {@link PimsClient} failed. */
public abstract class PimsException extends RuntimeException {
  private static final long serialVersionUID = 1;

  PimsException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** The same failure with the calling thread's stack trace. */
  abstract PimsException withCallerStack();
}
