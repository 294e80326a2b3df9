package io.pims.wire.corba;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.idl.Vector;
import io.pims.wire.ErrorCode;
import io.pims.wire.EventQos;
import io.pims.wire.LeaveCode;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import io.pims.wire.Triple;
import io.pims.wire.Utf8;
import io.pims.wire.ViewSpec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The small values, in both directions. In the IDL an array of at most one is an optional. */
public final class IdlValues {
  // Each enum has the order of its twin in the IDL.
  static final List<ViewSpec.Policy> POLICIES = List.of(ViewSpec.Policy.values());
  static final List<EventQos> RELIABILITIES = List.of(EventQos.values());
  static final List<LeaveCode> LEAVE_CAUSES = List.of(LeaveCode.values());
  static final List<ErrorCode> ERROR_KINDS = List.of(ErrorCode.values());

  private static final Vector[] NO_VECTOR = {};
  private static final byte[][] NO_BYTES = {};

  private IdlValues() {}

  public static byte[] text(String text) {
    return text.getBytes(UTF_8);
  }

  /** Decodes text from a server, which needs no check. */
  public static String text(byte[] text) {
    return new String(text, UTF_8);
  }

  static String checkedText(String field, byte[] text) throws Refusal {
    int fault = Utf8.firstFault(text, 0, text.length);
    if (fault >= 0) {
      throw Refusal.invalid(field + " must be UTF-8, but byte " + fault + " is not");
    }
    return text(text);
  }

  static Vector vector(Triple triple) {
    return new Vector(triple.x(), triple.y(), triple.z());
  }

  static Triple triple(Vector vector) {
    return new Triple(vector.x, vector.y, vector.z);
  }

  public static Vector[] optional(@Nullable Triple value) {
    return value == null ? NO_VECTOR : new Vector[] {vector(value)};
  }

  static byte[][] optional(@Nullable Payload value) {
    return value == null ? NO_BYTES : new byte[][] {value.toBytes()};
  }

  static double[] optional(@Nullable Double value) {
    return value == null ? new double[0] : new double[] {value};
  }

  static boolean[] optional(@Nullable Boolean value) {
    return value == null ? new boolean[0] : new boolean[] {value};
  }

  static @Nullable Triple orNull(Vector[] optional) {
    return optional.length == 0 ? null : triple(optional[0]);
  }

  static @Nullable Payload orNull(byte[][] optional) {
    return optional.length == 0 ? null : Payload.of(optional[0]);
  }

  static @Nullable Double orNull(double[] optional) {
    return optional.length == 0 ? null : optional[0];
  }

  static @Nullable Boolean orNull(boolean[] optional) {
    return optional.length == 0 ? null : optional[0];
  }
}
