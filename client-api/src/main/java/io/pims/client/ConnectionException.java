package io.pims.client;

import org.jspecify.annotations.Nullable;

/** The client has no connection: it could not be made, it broke, or it was closed. */
public final class ConnectionException extends PimsException {
  private static final long serialVersionUID = 1;

  private final String reason;

  ConnectionException(String reason, @Nullable Throwable cause) {
    super(reason, cause);
    this.reason = reason;
  }

  /** Whether the server hung up because the session is no longer this client's. */
  boolean isUnauthorized() {
    return getCause() instanceof RefusedException why
        && why.code() == RefusedException.Code.UNAUTHORIZED;
  }

  @Override
  ConnectionException withCallerStack() {
    return new ConnectionException(reason, getCause());
  }
}
