package io.pims.wire.binary;

import io.pims.wire.Command;
import io.pims.wire.Motion;
import io.pims.wire.ObjectSpec;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes one connection's commands as frames. For one thread at a time. */
public final class CommandFrameEncoder {
  private final int mostBytes;
  private final boolean useSlots;
  private final Map<String, Integer> slots = new HashMap<>();

  /**
   * With {@code useSlots}, a move spells an id only the first time, so every frame must be sent, in
   * order.
   */
  public CommandFrameEncoder(int mostBytes, boolean useSlots) {
    this.mostBytes = mostBytes;
    this.useSlots = useSlots;
  }

  /** Null if the command is too large for one frame. */
  public byte @Nullable [] encode(Command command) {
    if (entriesOf(command) > mostBytes / Layout.LEAST_ENTRY_BYTES) {
      return null;
    }
    FrameWriter body = body(command);
    if (body.size() > mostBytes) {
      // The server will never see the slots that this frame filled.
      slots.clear();
      return null;
    }
    return body.toFrame();
  }

  private static int entriesOf(Command command) {
    if (command instanceof Command.Move move) {
      return move.moves().size();
    } else if (command instanceof Command.Register register) {
      return register.objects().size();
    }
    return command instanceof Command.Deregister deregister ? deregister.ids().size() : 0;
  }

  private FrameWriter body(Command command) {
    if (command instanceof Command.Move move) {
      FrameWriter out = start(FrameType.MOVE, move).varint(move.moves().size());
      move.moves().forEach(motion -> motion(out, motion));
      return out;
    } else if (command instanceof Command.Register register) {
      FrameWriter out = start(FrameType.REGISTER, register).varint(register.objects().size());
      for (ObjectSpec object : register.objects()) {
        ObjectFields.of(object)
            .write(out.text(object.name()).text(object.type()).text(object.world()));
      }
      return out;
    } else if (command instanceof Command.Change change) {
      FrameWriter out = start(FrameType.CHANGE, change).text(change.id());
      ObjectFields.of(change).write(out);
      return out;
    } else if (command instanceof Command.Deregister deregister) {
      return start(FrameType.DEREGISTER, deregister).texts(deregister.ids());
    } else if (command instanceof Command.Send send) {
      FrameWriter out = start(FrameType.SEND, send).text(send.from()).text(send.kind());
      return out.code(Layout.QOS, send.qos()).payload(send.data());
    } else if (command instanceof Command.Hello hello) {
      return hello(hello);
    } else if (command instanceof Command.Follow follow) {
      return start(FrameType.FOLLOW, follow).text(follow.id() == null ? "" : follow.id());
    } else if (command instanceof Command.Sync) {
      return start(FrameType.SYNC, command);
    } else if (command instanceof Command.Ping) {
      return start(FrameType.PING, command);
    } else if (command instanceof Command.Handover) {
      return start(FrameType.HANDOVER, command);
    } else if (command instanceof Command.Bye) {
      return start(FrameType.BYE, command);
    }
    throw new AssertionError("no frame for " + command);
  }

  private static FrameWriter start(int type, Command command) {
    return FrameWriter.frame(type).req(command.req());
  }

  private static FrameWriter hello(Command.Hello hello) {
    FrameWriter out = start(FrameType.HELLO, hello);
    out.varint(
        Layout.flagIfGiven(hello.token(), Layout.HELLO_TOKEN)
            | Layout.flagIfGiven(hello.resume(), Layout.HELLO_RESUME));
    if (hello.token() != null) {
      out.text(hello.token());
    }
    if (hello.resume() != null) {
      out.text(hello.resume());
    }
    out.f64(hello.lingerSeconds()).f64(hello.timeoutSeconds());
    return out.f64(hello.flushMillis()).f64(hello.budgetBytesPerSecond());
  }

  private void motion(FrameWriter out, Motion motion) {
    int parts =
        Layout.flagIfGiven(motion.pos(), Layout.MOVE_POS)
            | Layout.flagIfGiven(motion.state(), Layout.MOVE_STATE)
            | Layout.flagIfGiven(motion.heading(), Layout.MOVE_HEADING)
            | (motion.teleport() ? Layout.MOVE_TELEPORT : 0);
    Integer slot = slots.get(motion.id());
    if (slot != null) {
      out.varint(parts | Layout.MOVE_SLOT).varint(slot);
    } else if (useSlots) {
      out.varint(parts | Layout.MOVE_SLOT | Layout.MOVE_ID).varint(fillSlot(motion.id()));
      out.text(motion.id());
    } else {
      out.varint(parts | Layout.MOVE_ID).text(motion.id());
    }
    if (motion.pos() != null) {
      out.vector(motion.pos());
    }
    if (motion.state() != null) {
      out.payload(motion.state());
    }
    if (motion.heading() != null) {
      out.vector(motion.heading());
    }
  }

  /** Starting over when all are full also forgets the objects that have gone. */
  private int fillSlot(String id) {
    if (slots.size() == Layout.SLOTS) {
      slots.clear();
    }
    int slot = slots.size();
    slots.put(id, slot);
    return slot;
  }
}
