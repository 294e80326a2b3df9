package io.pims.wire.corba;

import static io.pims.wire.corba.IdlValues.optional;
import static io.pims.wire.corba.IdlValues.text;
import static java.util.Objects.requireNonNullElse;

import io.pims.idl.Hello;
import io.pims.idl.NewObject;
import io.pims.idl.Pacing;
import io.pims.idl.Pum;
import io.pims.idl.Reach;
import io.pims.idl.Reliability;
import io.pims.idl.Traits;
import io.pims.idl.ViewPolicy;
import io.pims.wire.Command;
import io.pims.wire.Interest;
import io.pims.wire.Motion;
import io.pims.wire.ObjectSpec;
import io.pims.wire.Qos;
import io.pims.wire.ViewSpec;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Commands as the arguments of calls, for a client. */
public final class IdlArguments {
  private IdlArguments() {}

  public static Hello hello(Command.Hello hello) {
    return new Hello(
        hello.version(),
        text(requireNonNullElse(hello.token(), "")),
        requireNonNullElse(hello.resume(), ""),
        optional(hello.lingerSeconds()),
        hello.timeoutSeconds(),
        hello.flushMillis(),
        hello.budgetBytesPerSecond());
  }

  public static NewObject[] objects(Command.Register register) {
    return register.objects().stream().map(IdlArguments::object).toArray(NewObject[]::new);
  }

  public static Pum[] pums(Command.Move move) {
    return move.moves().stream().map(IdlArguments::pum).toArray(Pum[]::new);
  }

  public static Traits traits(Command.Change change) {
    Traits traits = traits(change.interest());
    traits.aura = optional(change.aura());
    traits.max_speed = optional(change.maxSpeed());
    traits.state = optional(change.state());
    traits.heading = optional(change.heading());
    traits.persistent = optional(change.persistent());
    return traits;
  }

  public static Reliability reliability(Qos qos) {
    return Reliability.from_int(IdlValues.RELIABILITIES.indexOf(qos));
  }

  private static NewObject object(ObjectSpec spec) {
    Traits traits = traits(spec.interest());
    traits.aura = optional(spec.aura());
    traits.max_speed = optional(spec.maxSpeed());
    traits.state = optional(spec.state());
    traits.heading = optional(spec.heading());
    traits.persistent = optional(spec.persistent());
    return new NewObject(
        text(spec.name()),
        text(spec.type()),
        text(spec.world()),
        IdlValues.vector(spec.pos()),
        traits);
  }

  private static Pum pum(Motion motion) {
    return new Pum(
        motion.id(),
        optional(motion.pos()),
        optional(motion.state()),
        optional(motion.heading()),
        motion.teleport());
  }

  private static Traits traits(Interest interest) {
    Traits traits = new Traits();
    traits.emitted = reaches(interest.emits());
    traits.sensed = reaches(interest.senses());
    traits.box = optional(interest.box());
    traits.margin = optional(interest.margin());
    traits.view = interest.view() == null ? new Pacing[0] : new Pacing[] {pacing(interest.view())};
    traits.swept = optional(interest.swept());
    return traits;
  }

  private static Reach[][] reaches(@Nullable Map<String, Double> radii) {
    if (radii == null) {
      return new Reach[0][];
    }
    return new Reach[][] {
      radii.entrySet().stream()
          .map(kind -> new Reach(text(kind.getKey()), kind.getValue()))
          .toArray(Reach[]::new)
    };
  }

  private static Pacing pacing(ViewSpec view) {
    return new Pacing(
        ViewPolicy.from_int(IdlValues.POLICIES.indexOf(view.policy())),
        view.distance(),
        view.critical(),
        view.angleDegrees(),
        view.intervalMillis());
  }
}
