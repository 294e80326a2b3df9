package io.pims.wire.binary;

import io.pims.wire.ErrorCode;
import io.pims.wire.LeaveReason;
import io.pims.wire.Qos;
import io.pims.wire.ViewSpec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The flags and codes that writers and readers must agree on. A code is a place in its list. */
final class Layout {
  // A vector's form, two bits an axis.
  static final int ZERO = 0;
  static final int THOUSANDTHS = 1;
  static final int FLOAT = 2;
  static final int DOUBLE = 3;
  static final int FORM_BITS = 0x3f;

  // In the spare bits of the position's form, in an enter or an update.
  static final int STATE_FOLLOWS = 0x40;
  static final int HEADING_FOLLOWS = 0x80;

  static final int HELLO_TOKEN = 1;
  static final int HELLO_RESUME = 2;

  static final int MOVE_SLOT = 1;
  static final int MOVE_ID = 2;
  static final int MOVE_POS = 4;
  static final int MOVE_STATE = 8;
  static final int MOVE_HEADING = 16;
  static final int MOVE_TELEPORT = 32;
  static final int MOVE_FLAGS = 63;

  static final int SLOTS = 16_384;

  /** What an entry of a list counts toward the message limit, however tightly it is packed. */
  static final int LEAST_ENTRY_BYTES = 16;

  static final List<Qos> QOS = List.of(Qos.RELIABLE, Qos.LOSSY);
  static final List<LeaveReason> REASONS =
      List.of(LeaveReason.RANGE, LeaveReason.REMOVED, LeaveReason.LOST);
  static final List<ViewSpec.Policy> POLICIES =
      List.of(
          ViewSpec.Policy.NONE,
          ViewSpec.Policy.CIRCLE,
          ViewSpec.Policy.ATTENUATED,
          ViewSpec.Policy.FOV,
          ViewSpec.Policy.A3);
  static final List<ErrorCode> ERRORS =
      List.of(
          ErrorCode.MALFORMED,
          ErrorCode.INVALID,
          ErrorCode.UNKNOWN_OBJECT,
          ErrorCode.LIMIT,
          ErrorCode.UNAUTHORIZED,
          ErrorCode.UNAVAILABLE,
          ErrorCode.SLOW_CONSUMER);

  private Layout() {}

  static int flagIfGiven(@Nullable Object value, int flag) {
    return value == null ? 0 : flag;
  }
}
