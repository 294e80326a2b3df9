package io.pims.wire.json;

import static java.util.Objects.requireNonNullElse;

import io.pims.wire.Command;
import io.pims.wire.CommandValidator;
import io.pims.wire.ErrorCode;
import io.pims.wire.Excerpt;
import io.pims.wire.Motion;
import io.pims.wire.ObjectSpec;
import io.pims.wire.Payload;
import io.pims.wire.Qos;
import io.pims.wire.Refusal;
import io.pims.wire.Triple;
import io.pims.wire.Verdict;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the fields of one command, and refuses any that its op doesn't have. */
final class CommandReader {
  private final JsonInput in;
  private final CommandValidator validator;
  private @Nullable BigInteger req;

  CommandReader(JsonInput in, CommandValidator validator) {
    this.in = in;
    this.validator = validator;
  }

  Verdict read(String op) throws IOException, Refusal {
    return switch (op) {
      case "move" -> move();
      case "hello" -> validator.validate(hello());
      case "register" -> validator.validate(register());
      case "change" -> validator.validate(change());
      case "deregister" -> validator.validate(deregister());
      case "send" -> validator.validate(send());
      case "sync" -> validator.validate(new Command.Sync(onlyReq()));
      case "ping" -> validator.validate(new Command.Ping(onlyReq()));
      case "follow" -> validator.validate(follow());
      case "handover" -> validator.validate(new Command.Handover(onlyReq()));
      case "bye" -> validator.validate(new Command.Bye(onlyReq()));
      default ->
          throw new Refusal(
              ErrorCode.INVALID,
              "op must be hello, register, move, change, deregister, send, sync, ping, follow, handover or bye, got "
                  + Excerpt.quoted(op));
    };
  }

  private Command hello() throws IOException, Refusal {
    int version = Command.Hello.VERSION;
    String token = null;
    String resume = null;
    double linger = Command.Hello.DEFAULT.lingerSeconds();
    double timeout = Command.Hello.DEFAULT.timeoutSeconds();
    double flush = Command.Hello.DEFAULT.flushMillis();
    double budget = Command.Hello.DEFAULT.budgetBytesPerSecond();
    for (String field = nextField(); field != null; field = nextField()) {
      switch (field) {
        case "version" -> version = in.smallInteger();
        case "token" -> token = in.secret();
        case "resume" -> resume = in.secret();
        case "linger" -> linger = in.number();
        case "timeout" -> timeout = in.number();
        case "flush" -> flush = in.number();
        case "budget" -> budget = in.number();
        default -> throw in.unknownField();
      }
    }
    return new Command.Hello(req, version, token, resume, linger, timeout, flush, budget);
  }

  private Command follow() throws IOException, Refusal {
    String id = null;
    for (String field = nextField(); field != null; field = nextField()) {
      if (!field.equals("id")) {
        throw in.unknownField();
      }
      id = in.string();
    }
    return new Command.Follow(req, id);
  }

  private Command register() throws IOException, Refusal {
    List<ObjectSpec> objects = null;
    while (nextFieldIs("objects")) {
      in.expectArray();
      objects = new ArrayList<>();
      while (in.nextElement()) {
        objects.add(object());
      }
    }
    return new Command.Register(req, in.required("objects", objects));
  }

  private ObjectSpec object() throws IOException, Refusal {
    in.expectObject();
    String name = "";
    String type = "";
    String world = "";
    Changeable rest = new Changeable(in);
    for (String field = in.nextField(); field != null; field = in.nextField()) {
      switch (field) {
        case "name" -> name = in.string();
        case "type" -> type = in.string();
        case "world" -> world = in.string();
        default -> rest.read(field);
      }
    }
    return new ObjectSpec(
        name,
        type,
        world,
        in.required("pos", rest.pos),
        rest.aura,
        requireNonNullElse(rest.maxSpeed, ObjectSpec.DEFAULT_MAX_SPEED),
        requireNonNullElse(rest.state, Payload.EMPTY),
        rest.heading,
        requireNonNullElse(rest.persistent, false),
        rest.interest());
  }

  private Command change() throws IOException, Refusal {
    String id = null;
    Changeable given = new Changeable(in);
    for (String field = nextField(); field != null; field = nextField()) {
      switch (field) {
        case "id" -> id = in.string();
        case "name", "type", "world" -> throw in.invalid("can't change after registration");
        default -> given.read(field);
      }
    }
    return new Command.Change(
        req,
        in.required("id", id),
        given.pos,
        given.aura,
        given.maxSpeed,
        given.state,
        given.heading,
        given.persistent,
        given.interest());
  }

  private Verdict move() throws IOException, Refusal {
    List<Motion> moves = null;
    List<Refusal> refusals = new ArrayList<>();
    while (nextFieldIs("moves")) {
      in.expectArray();
      moves = new ArrayList<>();
      int depth = in.depth();
      for (int index = 0; in.nextElement(); index++) {
        try {
          Motion motion = motion();
          validator.checkMotion(motion, index);
          moves.add(motion);
        } catch (Refusal refusal) {
          refusals.add(refusal);
          in.skipToDepth(depth);
        }
      }
    }
    return new Verdict(new Command.Move(req, in.required("moves", moves)), req, refusals);
  }

  private Motion motion() throws IOException, Refusal {
    in.expectObject();
    String id = null;
    Triple pos = null;
    Payload state = null;
    Triple heading = null;
    boolean teleport = false;
    for (String field = in.nextField(); field != null; field = in.nextField()) {
      switch (field) {
        case "id" -> id = in.string();
        case "pos" -> pos = in.triple();
        case "state", "state64" -> state = in.payload(field, state);
        case "heading" -> heading = in.triple();
        case "teleport" -> teleport = in.bool();
        default -> throw in.unknownField();
      }
    }
    return new Motion(in.required("id", id), pos, state, heading, teleport);
  }

  private Command deregister() throws IOException, Refusal {
    List<String> ids = null;
    while (nextFieldIs("ids")) {
      ids = in.strings();
    }
    return new Command.Deregister(req, in.required("ids", ids));
  }

  private Command send() throws IOException, Refusal {
    String from = null;
    String kind = Command.Send.DEFAULT_KIND;
    Payload data = null;
    Qos qos = Qos.RELIABLE;
    for (String field = nextField(); field != null; field = nextField()) {
      switch (field) {
        case "from" -> from = in.string();
        case "kind" -> kind = in.string();
        case "data", "data64" -> data = in.payload(field, data);
        case "qos" -> qos = in.word(Spelling.QUALITIES);
        default -> throw in.unknownField();
      }
    }
    return new Command.Send(
        req, in.required("from", from), kind, requireNonNullElse(data, Payload.EMPTY), qos);
  }

  private @Nullable BigInteger onlyReq() throws IOException, Refusal {
    if (nextField() != null) {
      throw in.unknownField();
    }
    return req;
  }

  /** For an op with one field of its own: false at the end of the message. */
  private boolean nextFieldIs(String only) throws IOException, Refusal {
    String field = nextField();
    if (field != null && !field.equals(only)) {
      throw in.unknownField();
    }
    return field != null;
  }

  /** The next top-level field other than the two that every command has. */
  private @Nullable String nextField() throws IOException, Refusal {
    String field = in.nextField();
    while ("op".equals(field) || "req".equals(field)) {
      if ("req".equals(field)) {
        req = in.integer();
      }
      field = in.nextField();
    }
    return field;
  }
}
