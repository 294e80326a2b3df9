package io.pims.wire.binary;

import io.pims.wire.Command;
import io.pims.wire.CommandValidator;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.Motion;
import io.pims.wire.ObjectSpec;
import io.pims.wire.Qos;
import io.pims.wire.Refusal;
import io.pims.wire.Verdict;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns one connection's frames into validated commands. For one thread at a time. */
public final class CommandFrameDecoder {
  private static final int LONGEST_ID = 32;

  private final CommandValidator validator;
  private final int mostEntries;
  private final boolean allowSlots;
  private final List<String> slots = new ArrayList<>();

  /** Slots make sense only where frames can't overtake each other. */
  public CommandFrameDecoder(Limits limits, boolean allowSlots) {
    validator = new CommandValidator(limits);
    mostEntries = limits.getInt(Limit.MESSAGE_BYTES) / Layout.LEAST_ENTRY_BYTES;
    this.allowSlots = allowSlots;
  }

  /** Never throws for bad input, and keeps no reference to the frame's bytes. */
  public Verdict decode(FrameReader in) {
    BigInteger req = null;
    try {
      int type = in.u8();
      req = in.req();
      Command command = read(type, req, in);
      in.finish();
      return validator.validate(command);
    } catch (Refusal refusal) {
      return Verdict.refused(req, refusal);
    }
  }

  private Command read(int type, @Nullable BigInteger req, FrameReader in) throws Refusal {
    return switch (type) {
      case FrameType.MOVE -> new Command.Move(req, motions(in));
      case FrameType.HELLO -> hello(req, in);
      case FrameType.REGISTER -> new Command.Register(req, objects(in));
      case FrameType.CHANGE -> {
        String id = in.text();
        yield ObjectFields.read(in).toChange(req, id);
      }
      case FrameType.DEREGISTER -> new Command.Deregister(req, in.texts(entries(in)));
      case FrameType.SEND -> {
        String from = in.text();
        String kind = in.text();
        Qos qos = in.code("qos", Layout.QOS);
        yield new Command.Send(req, from, kind, in.payload(), qos);
      }
      case FrameType.SYNC -> new Command.Sync(req);
      case FrameType.BYE -> new Command.Bye(req);
      case FrameType.PING -> new Command.Ping(req);
      case FrameType.FOLLOW -> {
        String id = in.text();
        yield new Command.Follow(req, id.isEmpty() ? null : id);
      }
      case FrameType.HANDOVER -> new Command.Handover(req);
      default -> throw FrameReader.invalid("no command has the type 0x%02x".formatted(type));
    };
  }

  private static Command hello(@Nullable BigInteger req, FrameReader in) throws Refusal {
    int flags = in.flags("hello", Layout.HELLO_TOKEN | Layout.HELLO_RESUME);
    String token = (flags & Layout.HELLO_TOKEN) == 0 ? null : in.text();
    String resume = (flags & Layout.HELLO_RESUME) == 0 ? null : in.text();
    return new Command.Hello(
        req, Command.Hello.VERSION, token, resume, in.f64(), in.f64(), in.f64(), in.f64());
  }

  private List<ObjectSpec> objects(FrameReader in) throws Refusal {
    List<ObjectSpec> objects = new ArrayList<>();
    for (int count = entries(in); objects.size() < count; ) {
      String name = in.text();
      String type = in.text();
      String world = in.text();
      objects.add(ObjectFields.read(in).toObject(name, type, world, objects.size()));
    }
    return objects;
  }

  private List<Motion> motions(FrameReader in) throws Refusal {
    int count = entries(in);
    List<Motion> motions = new ArrayList<>(count);
    while (motions.size() < count) {
      int flags = in.flags("a move", Layout.MOVE_FLAGS);
      motions.add(
          new Motion(
              id(flags, in),
              (flags & Layout.MOVE_POS) == 0 ? null : in.vector(),
              (flags & Layout.MOVE_STATE) == 0 ? null : in.payload(),
              (flags & Layout.MOVE_HEADING) == 0 ? null : in.vector(),
              (flags & Layout.MOVE_TELEPORT) != 0));
    }
    return motions;
  }

  private String id(int flags, FrameReader in) throws Refusal {
    boolean spelled = (flags & Layout.MOVE_ID) != 0;
    if ((flags & Layout.MOVE_SLOT) == 0) {
      if (!spelled) {
        throw FrameReader.invalid("a move must have a slot or an id");
      }
      return in.text();
    }
    if (!allowSlots) {
      throw FrameReader.invalid("a move must not have a slot on a connection with datagrams");
    }
    long slot = in.varint();
    if (spelled) {
      fill(slot, in.text());
    } else if (slot >= slots.size()) {
      throw FrameReader.invalid("slot " + slot + " is empty");
    }
    return slots.get((int) slot);
  }

  private void fill(long slot, String id) throws Refusal {
    int highest = Math.min(slots.size(), Layout.SLOTS - 1);
    if (slot > highest) {
      throw FrameReader.invalid("the slot to fill must be at most " + highest + ", got " + slot);
    }
    // What is too long to be an id stays too long, without holding on to a megabyte.
    String kept = id.length() > LONGEST_ID ? id.substring(0, LONGEST_ID) + "..." : id;
    if (slot == slots.size()) {
      slots.add(kept);
    } else {
      slots.set((int) slot, kept);
    }
  }

  private int entries(FrameReader in) throws Refusal {
    int count = in.length();
    if (count > mostEntries) {
      throw new Refusal(
          Limit.MESSAGE_BYTES,
          "a frame must have at most %d entries, got %d".formatted(mostEntries, count));
    }
    return count;
  }
}
