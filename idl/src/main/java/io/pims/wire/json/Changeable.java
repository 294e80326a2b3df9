package io.pims.wire.json;

import io.pims.wire.Interest;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import io.pims.wire.Triple;
import io.pims.wire.ViewSpec;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects the fields that register and change share. One that was not given stays null. */
final class Changeable {
  @Nullable Triple pos;
  @Nullable Double aura;
  @Nullable Double maxSpeed;
  @Nullable Payload state;
  @Nullable Triple heading;
  @Nullable Boolean persistent;

  private final JsonInput in;
  private @Nullable Map<String, Double> emits;
  private @Nullable Map<String, Double> senses;
  private @Nullable Triple box;
  private @Nullable Double margin;
  private @Nullable ViewSpec view;
  private @Nullable Boolean swept;

  Changeable(JsonInput in) {
    this.in = in;
  }

  void read(String field) throws IOException, Refusal {
    switch (field) {
      case "pos" -> pos = in.triple();
      case "aura" -> aura = in.number();
      case "maxSpeed" -> maxSpeed = in.number();
      case "state", "state64" -> state = in.payload(field, state);
      case "heading" -> heading = in.triple();
      case "persistent" -> persistent = in.bool();
      case "emits" -> emits = in.numbersByName();
      case "senses" -> senses = in.numbersByName();
      case "box" -> box = in.triple();
      case "margin" -> margin = in.number();
      case "view" -> view = view();
      case "swept" -> swept = in.bool();
      default -> throw in.unknownField();
    }
  }

  Interest interest() {
    return new Interest(emits, senses, box, margin, view, swept);
  }

  private ViewSpec view() throws IOException, Refusal {
    in.expectObject();
    ViewSpec.Policy policy = null;
    Double distance = null;
    double critical = 0;
    double angle = ViewSpec.DEFAULT_ANGLE_DEGREES;
    double interval = ViewSpec.DEFAULT_INTERVAL_MILLIS;
    for (String field = in.nextField(); field != null; field = in.nextField()) {
      switch (field) {
        case "policy" -> policy = in.word(Spelling.POLICIES);
        case "distance" -> distance = in.number();
        case "critical" -> critical = in.number();
        case "angle" -> angle = in.number();
        case "interval" -> interval = in.number();
        default -> throw in.unknownField();
      }
    }
    if (policy == ViewSpec.Policy.NONE && distance == null) {
      distance = 0.0;
    }
    return new ViewSpec(
        in.required("policy", policy),
        in.required("distance", distance),
        critical,
        angle,
        interval);
  }
}
