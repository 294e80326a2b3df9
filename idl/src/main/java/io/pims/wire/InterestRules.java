package io.pims.wire;

import static java.util.Objects.requireNonNullElse;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The rules for an {@link Interest}. */
final class InterestRules {
  private static final double FULL_TURN_DEGREES = 360;

  private final FieldRules rules;
  private final int mostKinds;

  InterestRules(FieldRules rules, Limits limits) {
    this.rules = rules;
    this.mostKinds = limits.getInt(Limit.KINDS);
  }

  void check(Interest interest) throws Refusal {
    if (interest.emits() != null || interest.senses() != null) {
      checkKinds(
          requireNonNullElse(interest.emits(), Map.of()),
          requireNonNullElse(interest.senses(), Map.of()));
    }
    if (interest.box() != null) {
      rules.size("box[0]", interest.box().x());
      rules.size("box[1]", interest.box().y());
      rules.size("box[2]", interest.box().z());
    }
    rules.size("margin", interest.margin());
    if (interest.view() != null) {
      checkView(interest.view());
    }
  }

  private void checkKinds(Map<String, Double> emits, Map<String, Double> senses) throws Refusal {
    Set<String> kinds = new HashSet<>(emits.keySet());
    kinds.addAll(senses.keySet());
    if (kinds.size() > mostKinds) {
      throw new Refusal(
          Limit.KINDS,
          "emits and senses must name at most %s kinds, got %s".formatted(mostKinds, kinds.size()));
    }
    checkRadii("emits", emits);
    checkRadii("senses", senses);
  }

  private void checkRadii(String field, Map<String, Double> radii) throws Refusal {
    for (Map.Entry<String, Double> radius : radii.entrySet()) {
      rules.kind(field + "'s kind", radius.getKey());
      rules.size(field + "." + Excerpt.of(radius.getKey()), radius.getValue());
    }
  }

  private void checkView(ViewSpec view) throws Refusal {
    if (view.distance() <= 0 && view.policy() != ViewSpec.Policy.NONE) {
      throw FieldRules.invalid("view.distance must be above 0, got " + Excerpt.of(view.distance()));
    }
    rules.size("view.distance", view.distance());
    rules.size("view.critical", view.critical());
    if (view.critical() > view.distance()) {
      throw FieldRules.invalid(
          "view.critical must be at most the distance, %s, got %s"
              .formatted(Excerpt.of(view.distance()), Excerpt.of(view.critical())));
    }
    if (!(view.angleDegrees() > 0 && view.angleDegrees() <= FULL_TURN_DEGREES)) {
      throw FieldRules.invalid(
          "view.angle must be above 0 and at most 360, got " + Excerpt.of(view.angleDegrees()));
    }
    FieldRules.amount("view.interval", view.intervalMillis());
  }
}
