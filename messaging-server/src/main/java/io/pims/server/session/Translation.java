package io.pims.server.session;

import io.pims.engine.Body;
import io.pims.model.Pacing;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.registry.StoredObject;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.Interest;
import io.pims.wire.LeaveReason;
import io.pims.wire.ObjectSpec;
import io.pims.wire.Payload;
import io.pims.wire.Triple;
import io.pims.wire.ViewSpec;
import org.jspecify.annotations.Nullable;

/** Between the wire's values and the engine's. The two modules know nothing of each other. */
public final class Translation {
  private Translation() {}

  public static Delivery.Enter enter(Body observer, Body seen) {
    return new Delivery.Enter(
        observer.id(),
        seen.id(),
        seen.profile().name(),
        seen.profile().type(),
        new Triple(seen.x(), seen.y(), seen.z()),
        payload(seen.state()),
        triple(seen.heading()));
  }

  public static Delivery.Update update(Body seen, boolean withState, boolean withHeading) {
    return new Delivery.Update(
        seen.id(),
        new Triple(seen.x(), seen.y(), seen.z()),
        withState ? payload(seen.state()) : null,
        withHeading ? triple(seen.heading()) : null);
  }

  public static Delivery.Leave leave(Body observer, Body seen, io.pims.engine.LeaveReason reason) {
    return new Delivery.Leave(
        observer.id(),
        seen.id(),
        switch (reason) {
          case RANGE -> LeaveReason.RANGE;
          case REMOVED -> LeaveReason.REMOVED;
          case LOST -> LeaveReason.LOST;
        });
  }

  static Profile profile(ObjectSpec spec) {
    Profile profile =
        (spec.aura() == null ? Profile.withoutAura() : Profile.ofAura(spec.aura()))
            .withName(spec.name())
            .withType(spec.type())
            .withWorld(spec.world())
            .withMaxSpeed(spec.maxSpeed());
    return withInterest(profile, spec.interest());
  }

  static StoredObject stored(String id, long epoch, ObjectSpec spec) {
    Vector heading = spec.heading() == null ? null : vector(spec.heading());
    Situation situation = new Situation(vector(spec.pos()), heading, state(spec.state()));
    return new StoredObject(id, epoch, profile(spec), situation, spec.persistent());
  }

  static StoredObject changed(StoredObject old, Command.Change change) {
    Profile profile = withInterest(old.profile(), change.interest());
    profile = change.aura() == null ? profile : profile.withAura(change.aura());
    profile = change.maxSpeed() == null ? profile : profile.withMaxSpeed(change.maxSpeed());
    Situation situation =
        new Situation(
            change.pos() == null ? old.situation().position() : vector(change.pos()),
            change.heading() == null ? old.situation().heading() : vector(change.heading()),
            change.state() == null ? old.situation().state() : state(change.state()));
    boolean persistent = change.persistent() == null ? old.persistent() : change.persistent();
    return new StoredObject(old.id(), old.epoch(), profile, situation, persistent);
  }

  static Vector vector(Triple triple) {
    return new Vector(triple.x(), triple.y(), triple.z());
  }

  static State state(Payload payload) {
    return State.of(payload.toBytes());
  }

  private static Profile withInterest(Profile old, Interest interest) {
    Profile profile = old;
    profile = interest.emits() == null ? profile : profile.withEmits(interest.emits());
    profile = interest.senses() == null ? profile : profile.withSenses(interest.senses());
    profile = interest.box() == null ? profile : profile.withBox(vector(interest.box()));
    profile = interest.margin() == null ? profile : profile.withMargin(interest.margin());
    profile = interest.view() == null ? profile : profile.withPacing(pacing(interest.view()));
    return interest.swept() == null ? profile : profile.withSwept(interest.swept());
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

  static Payload payload(State state) {
    return state.size() == 0 ? Payload.EMPTY : Payload.of(state.toBytes());
  }

  private static @Nullable Triple triple(@Nullable Vector vector) {
    return vector == null ? null : new Triple(vector.x(), vector.y(), vector.z());
  }
}
