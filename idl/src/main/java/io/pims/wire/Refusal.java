package io.pims.wire;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Why a message or a part of it is refused. It has no stack trace, so bad input stays cheap. */
public final class Refusal extends Exception {
  private static final long serialVersionUID = 1;

  private final ErrorCode code;
  private final String reason;
  private final @Nullable Limit limit;

  public Refusal(ErrorCode code, String reason) {
    this(code, reason, null);
  }

  public Refusal(Limit limit, String reason) {
    this(ErrorCode.LIMIT, reason, limit);
  }

  private Refusal(ErrorCode code, String reason, @Nullable Limit limit) {
    super(reason, null, false, false);
    this.code = code;
    this.reason = reason;
    this.limit = limit;
  }

  public static Refusal invalid(String reason) {
    return new Refusal(ErrorCode.INVALID, reason);
  }

  /** The limit that was passed, for its counter. */
  public @Nullable Limit limit() {
    return limit;
  }

  public Delivery.Error toError(@Nullable BigInteger req) {
    return new Delivery.Error(req, code, reason);
  }

  /** The same refusal for a field of {@code list[index]}. Paths are built only on failure. */
  public Refusal inside(String list, int index) {
    return new Refusal(code, list + "[" + index + "]." + reason, limit);
  }
}
