package io.pims.wire;

import org.jspecify.annotations.Nullable;

/** The rule for each kind of value. A null value was not given, and passes. */
final class FieldRules {
  private static final int LONGEST_ID = 32;

  private final Limits limits;
  private final double magnitude;

  FieldRules(Limits limits) {
    this.limits = limits;
    this.magnitude = (double) limits.get(Limit.MAGNITUDE);
  }

  static void id(String field, String id) throws Refusal {
    boolean wellFormed = !id.isEmpty() && id.length() <= LONGEST_ID;
    for (int i = 0; wellFormed && i < id.length(); i++) {
      char c = id.charAt(i);
      wellFormed =
          (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '-';
    }
    if (!wellFormed) {
      throw new Refusal(
          ErrorCode.UNKNOWN_OBJECT, field + " names no object, got " + Excerpt.quoted(id));
    }
  }

  /** A time or a rate. */
  static void amount(String field, double value) throws Refusal {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw invalid(field + " must be finite and 0 or more, got " + Excerpt.of(value));
    }
  }

  void label(String field, String text) throws Refusal {
    int bytes = Utf8.length(text);
    if (bytes < 0) {
      throw invalid(field + " must not hold a lone surrogate, got " + Excerpt.quoted(text));
    }
    atMost(Limit.LABEL_BYTES, field, bytes);
  }

  void kind(String field, String kind) throws Refusal {
    if (kind.isEmpty()) {
      throw invalid(field + " must not be empty");
    }
    label(field, kind);
  }

  void eventData(Payload data) throws Refusal {
    atMost(Limit.EVENT_BYTES, "data", data.size());
  }

  void state(@Nullable Payload state) throws Refusal {
    if (state != null) {
      atMost(Limit.STATE_BYTES, "state", state.size());
    }
  }

  /** A radius or a speed. */
  void size(String field, @Nullable Double value) throws Refusal {
    if (value == null) {
      return;
    }
    if (value < 0) {
      throw invalid(field + " must be 0 or more, got " + Excerpt.of(value));
    }
    if (!(value <= magnitude)) {
      throw outOfRange(field, value);
    }
  }

  void vector(String field, @Nullable Triple vector) throws Refusal {
    if (vector != null) {
      component(field, 0, vector.x());
      component(field, 1, vector.y());
      component(field, 2, vector.z());
    }
  }

  void heading(@Nullable Triple heading) throws Refusal {
    vector("heading", heading);
    if (heading != null && heading.x() == 0 && heading.y() == 0 && heading.z() == 0) {
      throw invalid("heading must point somewhere, got [0,0,0]");
    }
  }

  private void component(String field, int axis, double value) throws Refusal {
    if (!(Math.abs(value) <= magnitude)) {
      throw outOfRange(field + "[" + axis + "]", value);
    }
  }

  private Refusal outOfRange(String field, double value) {
    if (Double.isNaN(value)) {
      return invalid(field + " must be a number, got NaN");
    }
    return new Refusal(
        Limit.MAGNITUDE,
        "%s must be at most %s in size, got %s"
            .formatted(field, Excerpt.of(magnitude), Excerpt.of(value)));
  }

  private void atMost(Limit limit, String field, int bytes) throws Refusal {
    if (bytes > limits.get(limit)) {
      throw new Refusal(
          limit, "%s must be at most %s bytes, got %s".formatted(field, limits.get(limit), bytes));
    }
  }

  static Refusal invalid(String reason) {
    return new Refusal(ErrorCode.INVALID, reason);
  }
}
