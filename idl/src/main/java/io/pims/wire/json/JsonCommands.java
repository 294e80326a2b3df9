package io.pims.wire.json;

import static io.pims.wire.json.JsonType.BOOLEAN;
import static io.pims.wire.json.JsonType.INTEGER;
import static io.pims.wire.json.JsonType.NUMBER;
import static io.pims.wire.json.JsonType.SECRET;
import static io.pims.wire.json.JsonType.SMALL_INTEGER;
import static io.pims.wire.json.JsonType.TEXT;
import static io.pims.wire.json.JsonType.UTF8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import io.pims.wire.Command;
import io.pims.wire.EventQos;
import io.pims.wire.Excerpt;
import io.pims.wire.Field;
import io.pims.wire.GivenFields;
import io.pims.wire.Motion;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The JSON form of each command, for both reading and writing. */
public final class JsonCommands {
  private static final JsonType<GivenFields> OBJECT =
      new JsonForm<>(
              GivenFields.class, m -> GivenFields.copyOf(m).with(Field.POS, m.required("pos")))
          .withFields(Field.ALL, object -> object)
          .nested();

  private static final JsonType<Motion> MOTION =
      new JsonForm<>(Motion.class, m -> Motion.of(m.required("id"), m, m.or("teleport", false)))
          .with("id", TEXT, Motion::id)
          .withFields(Field.IN_MOVES, motion -> motion)
          .with("teleport", BOOLEAN, motion -> motion.teleport() ? true : null)
          .nested();

  private static final List<JsonForm<? extends Command>> FORMS =
      List.of(
          form("hello", Command.Hello.class, JsonCommands::hello)
              .with("version", SMALL_INTEGER, Command.Hello::version)
              .with("token", SECRET, Command.Hello::token)
              .with("resume", SECRET, Command.Hello::resume)
              .with("linger", NUMBER, Command.Hello::lingerSeconds)
              .with("timeout", NUMBER, Command.Hello::timeoutSeconds)
              .with("flush", NUMBER, Command.Hello::flushMillis)
              .with(
                  "budget",
                  NUMBER,
                  c -> c.budgetBytesPerSecond() == 0 ? null : c.budgetBytesPerSecond()),
          form(
                  "register",
                  Command.Register.class,
                  m -> new Command.Register(m.req(), m.required("objects")))
              .with(
                  "objects",
                  OBJECT.list(),
                  c -> c.objects().stream().map(JsonCommands::shortened).toList()),
          form("move", Command.Move.class, m -> new Command.Move(m.req(), m.required("moves")))
              .with(
                  "moves",
                  new JsonType<>(JsonCommands::validMotions, MOTION.list().writer()),
                  Command.Move::moves),
          change(),
          form(
                  "deregister",
                  Command.Deregister.class,
                  m -> new Command.Deregister(m.req(), m.required("ids")))
              .with("ids", TEXT.list(), Command.Deregister::ids),
          form("send", Command.Send.class, JsonCommands::send)
              .with("from", TEXT, Command.Send::from)
              .with("kind", TEXT, Command.Send::kind)
              .with("data", UTF8, Command.Send::data)
              .with("qos", JsonType.word(EventQos.class, null), Command.Send::qos),
          form("sync", Command.Sync.class, m -> new Command.Sync(m.req())),
          form("ping", Command.Ping.class, m -> new Command.Ping(m.req())),
          form("follow", Command.Follow.class, m -> new Command.Follow(m.req(), m.optional("id")))
              .with("id", TEXT, Command.Follow::id),
          form("handover", Command.Handover.class, m -> new Command.Handover(m.req())),
          form("bye", Command.Bye.class, m -> new Command.Bye(m.req())));

  private static final Map<String, JsonForm<? extends Command>> BY_OP =
      FORMS.stream().collect(toMap(JsonForm::op, form -> form));
  private static final Map<Class<?>, JsonForm<? extends Command>> BY_TYPE =
      FORMS.stream().collect(toMap(JsonForm::type, form -> form));

  private JsonCommands() {}

  /** One message, with no line end. */
  public static byte[] encode(Command command) {
    return requireNonNull(BY_TYPE.get(command.getClass())).toBytes(command);
  }

  /** Reads the rest of a message, and refuses any member that its op doesn't have. */
  static Command read(String op, JsonInput in) throws IOException, Refusal {
    JsonForm<? extends Command> form = BY_OP.get(op);
    if (form == null) {
      String ops = JsonType.choices(FORMS.stream().map(JsonForm::op).toList());
      throw Refusal.invalid("op must be " + ops + ", got " + Excerpt.quoted(op));
    }
    return form.read(in, false);
  }

  private static <C extends Command> JsonForm<C> form(
      String op, Class<C> type, JsonForm.Constructor<C> constructor) {
    return JsonForm.message(op, type, constructor).with("req", INTEGER, Command::req);
  }

  private static Command.Hello hello(JsonForm.Members m) {
    Command.Hello defaults = Command.Hello.DEFAULT;
    return new Command.Hello(
        m.req(),
        m.or("version", defaults.version()),
        m.optional("token"),
        m.optional("resume"),
        m.or("linger", defaults.lingerSeconds()),
        m.or("timeout", defaults.timeoutSeconds()),
        m.or("flush", defaults.flushMillis()),
        m.or("budget", defaults.budgetBytesPerSecond()));
  }

  /** Leaves out the defaults but the speed, as released clients do. */
  private static GivenFields shortened(GivenFields object) {
    return object.withoutDefaults().with(Field.MAX_SPEED, object.get(Field.MAX_SPEED));
  }

  /** Checks each entry as it is read, so that unreadable and invalid ones are reported in order. */
  private static List<Motion> validMotions(JsonInput in) throws IOException, Refusal {
    in.expectArray();
    List<Motion> motions = new ArrayList<>();
    int depth = in.depth();
    for (int index = 0; in.nextElement(); index++) {
      try {
        Motion motion = requireNonNull(MOTION.reader().read(in));
        motion.check(index, in.limits);
        motions.add(motion);
      } catch (Refusal refusal) {
        in.refusedEntries.add(refusal);
        in.skipToDepth(depth);
      }
    }
    return motions;
  }

  private static JsonForm<Command.Change> change() {
    JsonForm<Command.Change> form =
        form(
                "change",
                Command.Change.class,
                m -> new Command.Change(m.req(), m.required("id"), GivenFields.copyOf(m)))
            .with("id", TEXT, Command.Change::id);
    JsonType<String> fixed =
        new JsonType<>(
            in -> {
              throw in.invalid("can't change after registration");
            },
            TEXT.writer());
    for (Field<?> field : Field.ALL) {
      if (field.scope() == Field.Scope.REGISTER) {
        form.with(field.name(), fixed, change -> null);
      } else {
        form.withFields(List.of(field), Command.Change::fields);
      }
    }
    return form;
  }

  private static Command.Send send(JsonForm.Members m) throws Refusal {
    return new Command.Send(
        m.req(),
        m.required("from"),
        m.or("kind", Command.Send.DEFAULT_KIND),
        m.or("data", Payload.EMPTY),
        m.or("qos", EventQos.RELIABLE));
  }
}
