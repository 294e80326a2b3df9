package io.pims.wire;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rule for each kind of value. {@code name} is the value's name in a refusal. */
final class ValueRules {
  private static final int LONGEST_ID = 32;
  private static final double FULL_TURN_DEGREES = 360;

  /** What a field's value must satisfy. */
  @FunctionalInterface
  interface Rule<T> {
    void check(String name, T value, Limits limits) throws Refusal;
  }

  private ValueRules() {}

  /** Every value of the type is valid. */
  static void any(String name, Object value, Limits limits) {}

  static Rule<Payload> atMost(Limit limit) {
    return (name, payload, limits) -> bytes(name, payload.size(), limit, limits);
  }

  static void id(String name, String id) throws Refusal {
    boolean wellFormed = !id.isEmpty() && id.length() <= LONGEST_ID;
    for (int i = 0; wellFormed && i < id.length(); i++) {
      char c = id.charAt(i);
      wellFormed =
          (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '-';
    }
    if (!wellFormed) {
      throw new Refusal(
          ErrorCode.UNKNOWN_OBJECT, name + " names no object, got " + Excerpt.quoted(id));
    }
  }

  /** A time or a rate. */
  static void amount(String name, double value) throws Refusal {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw Refusal.invalid(name + " must be finite and 0 or more, got " + Excerpt.of(value));
    }
  }

  static void label(String name, String text, Limits limits) throws Refusal {
    int bytes = Utf8.length(text);
    if (bytes < 0) {
      throw Refusal.invalid(name + " must not hold a lone surrogate, got " + Excerpt.quoted(text));
    }
    bytes(name, bytes, Limit.LABEL_BYTES, limits);
  }

  static void kind(String name, String kind, Limits limits) throws Refusal {
    if (kind.isEmpty()) {
      throw Refusal.invalid(name + " must not be empty");
    }
    label(name, kind, limits);
  }

  static void bytes(String name, int bytes, Limit limit, Limits limits) throws Refusal {
    if (bytes > limits.get(limit)) {
      throw new Refusal(
          limit, "%s must be at most %s bytes, got %s".formatted(name, limits.get(limit), bytes));
    }
  }

  /** A radius or a speed. */
  static void size(String name, double value, Limits limits) throws Refusal {
    if (value < 0) {
      throw Refusal.invalid(name + " must be 0 or more, got " + Excerpt.of(value));
    }
    if (!inRange(value, limits)) {
      throw outOfRange(name, value, limits);
    }
  }

  static void vector(String name, Triple vector, Limits limits) throws Refusal {
    component(name, 0, vector.x(), limits);
    component(name, 1, vector.y(), limits);
    component(name, 2, vector.z(), limits);
  }

  static void direction(String name, Triple vector, Limits limits) throws Refusal {
    vector(name, vector, limits);
    if (vector.x() == 0 && vector.y() == 0 && vector.z() == 0) {
      throw Refusal.invalid(name + " must point somewhere, got [0,0,0]");
    }
  }

  static void halfWidths(String name, Triple box, Limits limits) throws Refusal {
    size(name + "[0]", box.x(), limits);
    size(name + "[1]", box.y(), limits);
    size(name + "[2]", box.z(), limits);
  }

  static void radii(String name, Map<String, Double> radii, Limits limits) throws Refusal {
    for (Map.Entry<String, Double> radius : radii.entrySet()) {
      kind(name + "'s kind", radius.getKey(), limits);
      size(name + "." + Excerpt.of(radius.getKey()), radius.getValue(), limits);
    }
  }

  static void kindCount(
      @Nullable Map<String, Double> emits, @Nullable Map<String, Double> senses, Limits limits)
      throws Refusal {
    Set<String> kinds = new HashSet<>(emits == null ? Set.of() : emits.keySet());
    kinds.addAll(senses == null ? Set.of() : senses.keySet());
    long most = limits.get(Limit.KINDS);
    if (kinds.size() > most) {
      throw new Refusal(
          Limit.KINDS,
          "emits and senses must name at most %s kinds, got %s".formatted(most, kinds.size()));
    }
  }

  static void view(String name, ViewSpec view, Limits limits) throws Refusal {
    if (view.distance() <= 0 && view.policy() != ViewSpec.Policy.NONE) {
      throw Refusal.invalid(name + ".distance must be above 0, got " + Excerpt.of(view.distance()));
    }
    size(name + ".distance", view.distance(), limits);
    size(name + ".critical", view.critical(), limits);
    if (view.critical() > view.distance()) {
      throw Refusal.invalid(
          "%s.critical must be at most the distance, %s, got %s"
              .formatted(name, Excerpt.of(view.distance()), Excerpt.of(view.critical())));
    }
    if (!(view.angleDegrees() > 0 && view.angleDegrees() <= FULL_TURN_DEGREES)) {
      throw Refusal.invalid(
          name + ".angle must be above 0 and at most 360, got " + Excerpt.of(view.angleDegrees()));
    }
    amount(name + ".interval", view.intervalMillis());
  }

  private static void component(String name, int axis, double value, Limits limits) throws Refusal {
    if (!inRange(value, limits)) {
      throw outOfRange(name + "[" + axis + "]", value, limits);
    }
  }

  /** False for NaN. */
  private static boolean inRange(double value, Limits limits) {
    return Math.abs(value) <= (double) limits.get(Limit.MAGNITUDE);
  }

  private static Refusal outOfRange(String name, double value, Limits limits) {
    if (Double.isNaN(value)) {
      return Refusal.invalid(name + " must be a number, got NaN");
    }
    return new Refusal(
        Limit.MAGNITUDE,
        "%s must be at most %s in size, got %s"
            .formatted(name, Excerpt.of((double) limits.get(Limit.MAGNITUDE)), Excerpt.of(value)));
  }
}
