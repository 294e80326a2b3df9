package io.pims.wire.binary;

import io.pims.wire.ErrorCode;
import io.pims.wire.EventQos;
import io.pims.wire.LeaveCode;
import io.pims.wire.ViewSpec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The codes that writers and readers must agree on. */
final class BinaryCodes {
  // A vector's form, two bits an axis.
  static final int ZERO = 0;
  static final int THOUSANDTHS = 1;
  static final int FLOAT = 2;
  static final int DOUBLE = 3;
  static final int FORM_BITS = 0x3f;

  // A constant's code is its place in its enum, so a new one goes last.
  static final List<EventQos> QOS = List.of(EventQos.values());
  static final List<LeaveCode> REASONS = List.of(LeaveCode.values());
  static final List<ViewSpec.Policy> POLICIES = List.of(ViewSpec.Policy.values());
  static final List<ErrorCode> ERRORS = List.of(ErrorCode.values());

  private BinaryCodes() {}

  static int flagIfGiven(@Nullable Object value, int flag) {
    return value == null ? 0 : flag;
  }
}
