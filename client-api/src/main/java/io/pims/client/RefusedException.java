package io.pims.client;

import io.pims.wire.Delivery;

/** A request was refused and changed nothing. The message names the field and the value. */
public final class RefusedException extends PimsException {
  private static final long serialVersionUID = 1;

  /** The protocol's error codes. */
  public enum Code {
    MALFORMED,
    INVALID,
    /** No such object, or not this client's. */
    UNKNOWN_OBJECT,
    LIMIT,
    UNAUTHORIZED,
    /** Worth trying again later. */
    UNAVAILABLE,
    SLOW_CONSUMER
  }

  private final Code code;
  private final String reason;

  RefusedException(Code code, String reason) {
    super(reason, null);
    this.code = code;
    this.reason = reason;
  }

  static RefusedException from(Delivery.Error error) {
    Code code =
        switch (error.code()) {
          case MALFORMED -> Code.MALFORMED;
          case INVALID -> Code.INVALID;
          case UNKNOWN_OBJECT -> Code.UNKNOWN_OBJECT;
          case LIMIT -> Code.LIMIT;
          case UNAUTHORIZED -> Code.UNAUTHORIZED;
          case UNAVAILABLE -> Code.UNAVAILABLE;
          case SLOW_CONSUMER -> Code.SLOW_CONSUMER;
        };
    return new RefusedException(code, error.message());
  }

  public Code code() {
    return code;
  }

  @Override
  RefusedException withCallerStack() {
    return new RefusedException(code, reason);
  }
}
