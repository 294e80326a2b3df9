package io.pims.server.session;

import static java.util.Objects.requireNonNullElse;

import io.pims.model.Pacing;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.registry.StoredObject;
import io.pims.wire.Field;
import io.pims.wire.GivenFields;
import io.pims.wire.Payload;
import io.pims.wire.Triple;
import io.pims.wire.ViewSpec;
import java.util.List;
import java.util.function.BiFunction;

/** Turns the wire's fields into the engine's values. The two modules know nothing of each other. */
final class FieldTranslation {
  /** How one field of the wire changes a profile. */
  private record Setter<T>(Field<T> field, BiFunction<Profile, T, Profile> set) {
    Profile apply(Profile profile, GivenFields given) {
      T value = given.get(field);
      return value == null ? profile : set.apply(profile, value);
    }
  }

  private static final List<Setter<?>> SETTERS =
      List.of(
          new Setter<>(Field.NAME, Profile::withName),
          new Setter<>(Field.TYPE, Profile::withType),
          new Setter<>(Field.WORLD, Profile::withWorld),
          new Setter<>(Field.AURA, Profile::withAura),
          new Setter<>(Field.MAX_SPEED, Profile::withMaxSpeed),
          new Setter<>(Field.EMITS, Profile::withEmits),
          new Setter<>(Field.SENSES, Profile::withSenses),
          new Setter<>(Field.BOX, (profile, box) -> profile.withBox(vector(box))),
          new Setter<>(Field.MARGIN, Profile::withMargin),
          new Setter<>(Field.VIEW, (profile, view) -> profile.withPacing(pacing(view))),
          new Setter<>(Field.SWEPT, Profile::withSwept));

  private FieldTranslation() {}

  static StoredObject stored(String id, long epoch, GivenFields object) {
    Situation situation =
        new Situation(vector(object.require(Field.POS)), null, state(Payload.EMPTY));
    return changed(new StoredObject(id, epoch, Profile.withoutAura(), situation, false), object);
  }

  static StoredObject changed(StoredObject old, GivenFields given) {
    Triple pos = given.get(Field.POS);
    Triple heading = given.get(Field.HEADING);
    Payload state = given.get(Field.STATE);
    Situation situation =
        new Situation(
            pos == null ? old.situation().position() : vector(pos),
            heading == null ? old.situation().heading() : vector(heading),
            state == null ? old.situation().state() : state(state));
    boolean persistent = requireNonNullElse(given.get(Field.PERSISTENT), old.persistent());
    return new StoredObject(
        old.id(), old.epoch(), changed(old.profile(), given), situation, persistent);
  }

  static Vector vector(Triple triple) {
    return new Vector(triple.x(), triple.y(), triple.z());
  }

  static State state(Payload payload) {
    return State.of(payload.toBytes());
  }

  private static Profile changed(Profile old, GivenFields given) {
    Profile profile = old;
    for (Setter<?> setter : SETTERS) {
      profile = setter.apply(profile, given);
    }
    return profile;
  }

  private static Pacing pacing(ViewSpec view) {
    Pacing.Policy policy =
        switch (view.policy()) {
          case NONE -> Pacing.Policy.NONE;
          case CIRCLE -> Pacing.Policy.CIRCLE;
          case ATTENUATED -> Pacing.Policy.ATTENUATED;
          case FOV -> Pacing.Policy.FOV;
          case A3 -> Pacing.Policy.A3;
        };
    return new Pacing(
        policy, view.distance(), view.critical(), view.angleDegrees(), view.interval());
  }
}
