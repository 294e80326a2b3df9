package io.pims.wire.corba;

import static io.pims.wire.corba.IdlValues.checkedText;
import static io.pims.wire.corba.IdlValues.orNull;
import static java.util.Objects.requireNonNullElse;

import io.pims.idl.Hello;
import io.pims.idl.NewObject;
import io.pims.idl.Pacing;
import io.pims.idl.Pum;
import io.pims.idl.Reach;
import io.pims.idl.Reliability;
import io.pims.idl.Traits;
import io.pims.idl.Vector;
import io.pims.wire.Command;
import io.pims.wire.ErrorCode;
import io.pims.wire.Excerpt;
import io.pims.wire.Interest;
import io.pims.wire.Motion;
import io.pims.wire.ObjectSpec;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import io.pims.wire.ViewSpec;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The arguments of calls as commands, for a server. They still have to be validated. */
public final class IdlCommands {
  private IdlCommands() {}

  public static Command.Hello hello(BigInteger req, Hello hello) throws Refusal {
    return new Command.Hello(
        req,
        hello.protocol,
        hello.token.length == 0 ? null : checkedText("token", hello.token),
        hello.resume.isEmpty() ? null : hello.resume,
        requireNonNullElse(orNull(hello.linger_s), Command.Hello.DEFAULT.lingerSeconds()),
        hello.timeout_s,
        hello.flush_ms,
        hello.budget);
  }

  public static Command.Register register(BigInteger req, NewObject[] objects) throws Refusal {
    List<ObjectSpec> specs = new ArrayList<>(objects.length);
    for (NewObject object : objects) {
      try {
        specs.add(spec(object));
      } catch (Refusal refusal) {
        throw refusal.inside("objects", specs.size());
      }
    }
    return new Command.Register(req, specs);
  }

  public static Command.Move move(BigInteger req, Pum[] pums) {
    List<Motion> motions = new ArrayList<>(pums.length);
    for (Pum pum : pums) {
      motions.add(
          new Motion(
              pum.object_id,
              orNull(pum.pos),
              orNull(pum.state),
              orNull(pum.heading),
              pum.teleport));
    }
    return new Command.Move(req, motions);
  }

  public static Command.Change change(BigInteger req, String id, Vector[] pos, Traits with)
      throws Refusal {
    return new Command.Change(
        req,
        id,
        orNull(pos),
        orNull(with.aura),
        orNull(with.max_speed),
        orNull(with.state),
        orNull(with.heading),
        orNull(with.persistent),
        interest(with));
  }

  public static Command.Send send(
      BigInteger req, String sender, byte[] kind, byte[] data, Reliability qos) throws Refusal {
    return new Command.Send(
        req,
        sender,
        checkedText("kind", kind),
        Payload.of(data),
        IdlValues.RELIABILITIES.get(qos.value()));
  }

  private static ObjectSpec spec(NewObject object) throws Refusal {
    Traits with = object.with;
    return new ObjectSpec(
        checkedText("name", object.name),
        checkedText("type", object.type),
        checkedText("world", object.world),
        IdlValues.triple(object.pos),
        orNull(with.aura),
        requireNonNullElse(orNull(with.max_speed), ObjectSpec.DEFAULT_MAX_SPEED),
        requireNonNullElse(orNull(with.state), Payload.EMPTY),
        orNull(with.heading),
        requireNonNullElse(orNull(with.persistent), false),
        interest(with));
  }

  private static Interest interest(Traits with) throws Refusal {
    return new Interest(
        radii("emitted", with.emitted),
        radii("sensed", with.sensed),
        orNull(with.box),
        orNull(with.margin),
        with.view.length == 0 ? null : view(with.view[0]),
        orNull(with.swept));
  }

  private static @Nullable Map<String, Double> radii(String field, Reach[][] optional)
      throws Refusal {
    if (optional.length == 0) {
      return null;
    }
    Map<String, Double> radii = new LinkedHashMap<>();
    for (Reach reach : optional[0]) {
      String kind = checkedText(field + "'s kind", reach.kind);
      if (radii.put(kind, reach.radius) != null) {
        throw new Refusal(
            ErrorCode.INVALID, field + " must not repeat a kind, got " + Excerpt.quoted(kind));
      }
    }
    return radii;
  }

  private static ViewSpec view(Pacing view) {
    return new ViewSpec(
        IdlValues.POLICIES.get(view.policy.value()),
        view.distance,
        view.critical,
        view.angle_degrees,
        view.interval_ms);
  }
}
