package io.pims.wire.corba;

import static io.pims.wire.corba.IdlValues.checkedText;
import static io.pims.wire.corba.IdlValues.optional;
import static io.pims.wire.corba.IdlValues.orNull;
import static io.pims.wire.corba.IdlValues.text;
import static java.util.Objects.requireNonNullElse;

import io.pims.idl.Hello;
import io.pims.idl.NewObject;
import io.pims.idl.Pum;
import io.pims.idl.Reliability;
import io.pims.idl.Traits;
import io.pims.idl.Vector;
import io.pims.wire.Command;
import io.pims.wire.EventQos;
import io.pims.wire.Field;
import io.pims.wire.GivenFields;
import io.pims.wire.Motion;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** Commands as the arguments of calls, and back. A command that is read is not yet validated. */
public final class IdlCommands {
  private IdlCommands() {}

  public static Hello greeting(Command.Hello hello) {
    return new Hello(
        hello.version(),
        text(requireNonNullElse(hello.token(), "")),
        requireNonNullElse(hello.resume(), ""),
        optional(hello.lingerSeconds()),
        hello.timeoutSeconds(),
        hello.flushMillis(),
        hello.budgetBytesPerSecond());
  }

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

  public static NewObject[] objects(Command.Register register) {
    return register.objects().stream().map(IdlFields::write).toArray(NewObject[]::new);
  }

  public static Command.Register register(BigInteger req, NewObject[] objects) throws Refusal {
    List<GivenFields> fields = new ArrayList<>(objects.length);
    for (NewObject object : objects) {
      try {
        fields.add(IdlFields.read(object));
      } catch (Refusal refusal) {
        throw refusal.inside("objects", fields.size());
      }
    }
    return new Command.Register(req, fields);
  }

  public static Pum[] pums(Command.Move move) {
    return move.moves().stream().map(IdlFields::write).toArray(Pum[]::new);
  }

  public static Command.Move move(BigInteger req, Pum[] pums) {
    List<Motion> motions = new ArrayList<>(pums.length);
    for (Pum pum : pums) {
      motions.add(IdlFields.read(pum));
    }
    return new Command.Move(req, motions);
  }

  public static Traits traits(Command.Change change) {
    return IdlFields.writeTraits(change.fields());
  }

  public static Command.Change change(BigInteger req, String id, Vector[] pos, Traits with)
      throws Refusal {
    return new Command.Change(
        req, id, IdlFields.readTraits(with, GivenFields.NONE.with(Field.POS, orNull(pos))));
  }

  public static Reliability reliability(EventQos qos) {
    return Reliability.from_int(IdlValues.RELIABILITIES.indexOf(qos));
  }

  public static Command.Send send(
      BigInteger req, String sender, byte[] kind, byte[] data, Reliability qos) throws Refusal {
    EventQos eventQos = IdlValues.RELIABILITIES.get(qos.value());
    return new Command.Send(req, sender, checkedText("kind", kind), Payload.of(data), eventQos);
  }
}
