package io.pims.wire.json;

import io.pims.wire.Command;
import io.pims.wire.Interest;
import io.pims.wire.Motion;
import io.pims.wire.ObjectSpec;
import io.pims.wire.ViewSpec;
import java.io.IOException;
import java.io.OutputStream;

/** Writes a client's messages as JSON. */
public final class CommandEncoder {
  private CommandEncoder() {}

  /** Writes one message with no line end, and doesn't flush: framing is the transport's. */
  public static void encode(Command command, OutputStream stream) throws IOException {
    try (JsonOutput out = new JsonOutput(stream)) {
      if (command instanceof Command.Move move) {
        out.op("move", move.req());
        out.objects("moves", move.moves(), CommandEncoder::writeMotion);
      } else if (command instanceof Command.Sync) {
        out.op("sync", command.req());
      } else if (command instanceof Command.Ping) {
        out.op("ping", command.req());
      } else if (command instanceof Command.Follow follow) {
        out.op("follow", follow.req());
        out.string("id", follow.id());
      } else if (command instanceof Command.Handover) {
        out.op("handover", command.req());
      } else if (command instanceof Command.Register register) {
        out.op("register", register.req());
        out.objects("objects", register.objects(), CommandEncoder::writeObject);
      } else if (command instanceof Command.Change change) {
        writeChange(change, out);
      } else if (command instanceof Command.Deregister deregister) {
        out.op("deregister", deregister.req());
        out.strings("ids", deregister.ids());
      } else if (command instanceof Command.Send send) {
        out.op("send", send.req());
        out.string("from", send.from());
        out.string("kind", send.kind());
        out.payload("data", send.data());
        out.string("qos", Spelling.QUALITIES.word(send.qos()));
      } else if (command instanceof Command.Hello hello) {
        writeHello(hello, out);
      } else if (command instanceof Command.Bye) {
        out.op("bye", command.req());
      } else {
        throw new AssertionError("no JSON form for " + command);
      }
    }
  }

  private static void writeHello(Command.Hello hello, JsonOutput out) throws IOException {
    out.op("hello", hello.req());
    out.number("version", (double) hello.version());
    out.string("token", hello.token());
    out.string("resume", hello.resume());
    out.number("linger", hello.lingerSeconds());
    out.number("timeout", hello.timeoutSeconds());
    out.number("flush", hello.flushMillis());
    out.number("budget", hello.budgetBytesPerSecond() == 0 ? null : hello.budgetBytesPerSecond());
  }

  private static void writeObject(ObjectSpec object, JsonOutput out) throws IOException {
    out.label("name", object.name());
    out.label("type", object.type());
    out.label("world", object.world());
    out.triple("pos", object.pos());
    out.number("aura", object.aura());
    out.number("maxSpeed", object.maxSpeed());
    out.payload("state", object.state().size() == 0 ? null : object.state());
    out.triple("heading", object.heading());
    out.flag("persistent", object.persistent());
    writeInterest(object.interest(), out);
  }

  private static void writeMotion(Motion motion, JsonOutput out) throws IOException {
    out.string("id", motion.id());
    out.triple("pos", motion.pos());
    out.payload("state", motion.state());
    out.triple("heading", motion.heading());
    out.flag("teleport", motion.teleport());
  }

  private static void writeChange(Command.Change change, JsonOutput out) throws IOException {
    out.op("change", change.req());
    out.string("id", change.id());
    out.triple("pos", change.pos());
    out.number("aura", change.aura());
    out.number("maxSpeed", change.maxSpeed());
    out.payload("state", change.state());
    out.triple("heading", change.heading());
    out.bool("persistent", change.persistent());
    writeInterest(change.interest(), out);
  }

  private static void writeInterest(Interest interest, JsonOutput out) throws IOException {
    out.numbersByName("emits", interest.emits());
    out.numbersByName("senses", interest.senses());
    out.triple("box", interest.box());
    out.number("margin", interest.margin());
    out.object("view", interest.view(), CommandEncoder::writeView);
    out.bool("swept", interest.swept());
  }

  private static void writeView(ViewSpec view, JsonOutput out) throws IOException {
    out.string("policy", Spelling.POLICIES.word(view.policy()));
    out.number("distance", view.distance());
    out.number("critical", view.critical());
    out.number("angle", view.angleDegrees());
    out.number("interval", view.intervalMillis());
  }
}
