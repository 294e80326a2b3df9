package io.pims.wire.corba;

import static io.pims.wire.corba.IdlValues.checkedText;
import static io.pims.wire.corba.IdlValues.optional;
import static io.pims.wire.corba.IdlValues.orNull;
import static io.pims.wire.corba.IdlValues.text;

import io.pims.idl.NewObject;
import io.pims.idl.Pacing;
import io.pims.idl.Pum;
import io.pims.idl.Reach;
import io.pims.idl.Traits;
import io.pims.idl.ViewPolicy;
import io.pims.wire.Excerpt;
import io.pims.wire.Field;
import io.pims.wire.GivenFields;
import io.pims.wire.Motion;
import io.pims.wire.Refusal;
import io.pims.wire.ViewSpec;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An object's fields as the IDL's structs, and back. */
final class IdlFields {
  private IdlFields() {}

  static NewObject write(GivenFields object) {
    return new NewObject(
        text(object.require(Field.NAME)),
        text(object.require(Field.TYPE)),
        text(object.require(Field.WORLD)),
        IdlValues.vector(object.require(Field.POS)),
        writeTraits(object));
  }

  static GivenFields read(NewObject object) throws Refusal {
    return readTraits(
        object.with,
        GivenFields.NONE
            .with(Field.NAME, checkedText("name", object.name))
            .with(Field.TYPE, checkedText("type", object.type))
            .with(Field.WORLD, checkedText("world", object.world))
            .with(Field.POS, IdlValues.triple(object.pos)));
  }

  static Traits writeTraits(GivenFields fields) {
    return new Traits(
        optional(fields.get(Field.AURA)),
        writeRadii(fields.get(Field.EMITS)),
        writeRadii(fields.get(Field.SENSES)),
        optional(fields.get(Field.MAX_SPEED)),
        optional(fields.get(Field.STATE)),
        optional(fields.get(Field.HEADING)),
        optional(fields.get(Field.BOX)),
        optional(fields.get(Field.MARGIN)),
        writeView(fields.get(Field.VIEW)),
        optional(fields.get(Field.SWEPT)),
        optional(fields.get(Field.PERSISTENT)));
  }

  /** Adds the traits to {@code earlier}. */
  static GivenFields readTraits(Traits traits, GivenFields earlier) throws Refusal {
    return earlier
        .with(Field.AURA, orNull(traits.aura))
        .with(Field.EMITS, readRadii("emitted", traits.emitted))
        .with(Field.SENSES, readRadii("sensed", traits.sensed))
        .with(Field.MAX_SPEED, orNull(traits.max_speed))
        .with(Field.STATE, orNull(traits.state))
        .with(Field.HEADING, orNull(traits.heading))
        .with(Field.BOX, orNull(traits.box))
        .with(Field.MARGIN, orNull(traits.margin))
        .with(Field.VIEW, traits.view.length == 0 ? null : readView(traits.view[0]))
        .with(Field.SWEPT, orNull(traits.swept))
        .with(Field.PERSISTENT, orNull(traits.persistent));
  }

  static Pum write(Motion motion) {
    return new Pum(
        motion.id(),
        optional(motion.pos()),
        optional(motion.state()),
        optional(motion.heading()),
        motion.teleport());
  }

  static Motion read(Pum pum) {
    return new Motion(
        pum.object_id, orNull(pum.pos), orNull(pum.state), orNull(pum.heading), pum.teleport);
  }

  private static Reach[][] writeRadii(@Nullable Map<String, Double> radii) {
    if (radii == null) {
      return new Reach[0][];
    }
    return new Reach[][] {
      radii.entrySet().stream()
          .map(kind -> new Reach(text(kind.getKey()), kind.getValue()))
          .toArray(Reach[]::new)
    };
  }

  private static @Nullable Map<String, Double> readRadii(String name, Reach[][] optional)
      throws Refusal {
    if (optional.length == 0) {
      return null;
    }
    Map<String, Double> radii = new LinkedHashMap<>();
    for (Reach reach : optional[0]) {
      String kind = checkedText(name + "'s kind", reach.kind);
      if (radii.put(kind, reach.radius) != null) {
        throw Refusal.invalid(name + " must not repeat a kind, got " + Excerpt.quoted(kind));
      }
    }
    return radii;
  }

  private static Pacing[] writeView(@Nullable ViewSpec view) {
    if (view == null) {
      return new Pacing[0];
    }
    ViewPolicy policy = ViewPolicy.from_int(IdlValues.POLICIES.indexOf(view.policy()));
    return new Pacing[] {
      new Pacing(
          policy, view.distance(), view.critical(), view.angleDegrees(), view.intervalMillis())
    };
  }

  private static ViewSpec readView(Pacing view) {
    ViewSpec.Policy policy = IdlValues.POLICIES.get(view.policy.value());
    return new ViewSpec(policy, view.distance, view.critical, view.angle_degrees, view.interval_ms);
  }
}
