package io.pims.wire.binary;

import io.pims.wire.Motion;
import io.pims.wire.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The binary form of a move's entries on one connection. An id is spelled once, to fill a numbered
 * slot that later entries name. Written out by hand, as this is the hot path.
 */
final class BinaryMotions {
  static final int SLOTS = 16_384;

  private static final int SLOT = 1;
  private static final int ID = 2;
  private static final int POS = 4;
  private static final int STATE = 8;
  private static final int HEADING = 16;
  private static final int TELEPORT = 32;
  private static final int ALL_FLAGS = 63;
  private static final int LONGEST_ID = 32;

  private final boolean useSlots;
  private final List<String> idsRead = new ArrayList<>();
  private final Map<String, Integer> slotsWritten = new HashMap<>();

  BinaryMotions(boolean useSlots) {
    this.useSlots = useSlots;
  }

  Motion read(FrameReader in) throws Refusal {
    int flags = in.flags("a move", ALL_FLAGS);
    return new Motion(
        readId(flags, in),
        (flags & POS) == 0 ? null : in.vector(),
        (flags & STATE) == 0 ? null : in.payload(),
        (flags & HEADING) == 0 ? null : in.vector(),
        (flags & TELEPORT) != 0);
  }

  void write(FrameWriter out, Motion motion) {
    int flags =
        BinaryCodes.flagIfGiven(motion.pos(), POS)
            | BinaryCodes.flagIfGiven(motion.state(), STATE)
            | BinaryCodes.flagIfGiven(motion.heading(), HEADING)
            | (motion.teleport() ? TELEPORT : 0);
    writeId(flags, out, motion.id());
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

  /** Makes the writer spell every id again. */
  void forgetWrittenSlots() {
    slotsWritten.clear();
  }

  private String readId(int flags, FrameReader in) throws Refusal {
    boolean spelled = (flags & ID) != 0;
    if ((flags & SLOT) == 0) {
      if (!spelled) {
        throw Refusal.invalid("a move must have a slot or an id");
      }
      return in.text();
    }
    if (!useSlots) {
      throw Refusal.invalid("a move must not have a slot on a connection with datagrams");
    }
    long slot = in.varint();
    if (spelled) {
      fill(slot, in.text());
    } else if (slot >= idsRead.size()) {
      throw Refusal.invalid("slot " + slot + " is empty");
    }
    return idsRead.get((int) slot);
  }

  private void fill(long slot, String id) throws Refusal {
    int highest = Math.min(idsRead.size(), SLOTS - 1);
    if (slot > highest) {
      throw Refusal.invalid("the slot to fill must be at most " + highest + ", got " + slot);
    }
    // A text too long to be an id is cut to save memory, but stays too long to pass as one.
    String kept = id.length() > LONGEST_ID ? id.substring(0, LONGEST_ID) + "..." : id;
    if (slot == idsRead.size()) {
      idsRead.add(kept);
    } else {
      idsRead.set((int) slot, kept);
    }
  }

  private void writeId(int flags, FrameWriter out, String id) {
    Integer slot = slotsWritten.get(id);
    if (slot != null) {
      out.varint(flags | SLOT).varint(slot);
    } else if (useSlots) {
      if (slotsWritten.size() == SLOTS) {
        // Starting over also frees the slots of objects that have gone.
        forgetWrittenSlots();
      }
      out.varint(flags | SLOT | ID).varint(slotsWritten.size()).text(id);
      slotsWritten.put(id, slotsWritten.size());
    } else {
      out.varint(flags | ID).text(id);
    }
  }
}
