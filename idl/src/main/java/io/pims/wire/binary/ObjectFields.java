package io.pims.wire.binary;

import static java.util.Objects.requireNonNullElse;

import io.pims.wire.Command;
import io.pims.wire.Excerpt;
import io.pims.wire.Interest;
import io.pims.wire.ObjectSpec;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import io.pims.wire.Triple;
import io.pims.wire.ViewSpec;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The fields that register and change share: flags that say which are given, then those. */
record ObjectFields(
    @Nullable Triple pos,
    @Nullable Double aura,
    @Nullable Double maxSpeed,
    @Nullable Payload state,
    @Nullable Triple heading,
    @Nullable Boolean persistent,
    Interest interest) {
  private static final int ALL_FLAGS = 0xfff;

  /** Leaves the defaults out. */
  static ObjectFields of(ObjectSpec object) {
    return new ObjectFields(
        object.pos(),
        object.aura(),
        object.maxSpeed() == ObjectSpec.DEFAULT_MAX_SPEED ? null : object.maxSpeed(),
        object.state().size() == 0 ? null : object.state(),
        object.heading(),
        object.persistent() ? true : null,
        object.interest());
  }

  static ObjectFields of(Command.Change change) {
    return new ObjectFields(
        change.pos(),
        change.aura(),
        change.maxSpeed(),
        change.state(),
        change.heading(),
        change.persistent(),
        change.interest());
  }

  static ObjectFields read(FrameReader in) throws Refusal {
    Reading fields = new Reading(in, in.flags("an object", ALL_FLAGS));
    return new ObjectFields(
        fields.next(FrameReader::vector),
        fields.next(FrameReader::f64),
        fields.next(FrameReader::f64),
        fields.next(FrameReader::payload),
        fields.next(FrameReader::vector),
        fields.next(FrameReader::bool),
        new Interest(
            fields.next(ObjectFields::readRadii),
            fields.next(ObjectFields::readRadii),
            fields.next(FrameReader::vector),
            fields.next(FrameReader::f64),
            fields.next(ObjectFields::readView),
            fields.next(FrameReader::bool)));
  }

  void write(FrameWriter out) {
    Writing fields = new Writing();
    fields.next(pos, FrameWriter::vector);
    fields.next(aura, FrameWriter::f64);
    fields.next(maxSpeed, FrameWriter::f64);
    fields.next(state, FrameWriter::payload);
    fields.next(heading, FrameWriter::vector);
    fields.next(persistent, FrameWriter::bool);
    fields.next(interest.emits(), ObjectFields::writeRadii);
    fields.next(interest.senses(), ObjectFields::writeRadii);
    fields.next(interest.box(), FrameWriter::vector);
    fields.next(interest.margin(), FrameWriter::f64);
    fields.next(interest.view(), ObjectFields::writeView);
    fields.next(interest.swept(), FrameWriter::bool);
    out.varint(fields.flags).raw(fields.values.toBytes());
  }

  ObjectSpec toObject(String name, String type, String world, int index) throws Refusal {
    if (pos == null) {
      throw FrameReader.invalid("objects[" + index + "].pos is required");
    }
    return new ObjectSpec(
        name,
        type,
        world,
        pos,
        aura,
        requireNonNullElse(maxSpeed, ObjectSpec.DEFAULT_MAX_SPEED),
        requireNonNullElse(state, Payload.EMPTY),
        heading,
        requireNonNullElse(persistent, false),
        interest);
  }

  Command.Change toChange(@Nullable BigInteger req, String id) {
    return new Command.Change(req, id, pos, aura, maxSpeed, state, heading, persistent, interest);
  }

  private static Map<String, Double> readRadii(FrameReader in) throws Refusal {
    Map<String, Double> radii = new LinkedHashMap<>();
    for (int left = in.length(); left > 0; left--) {
      String kind = in.text();
      if (radii.put(kind, in.f64()) != null) {
        throw FrameReader.invalid("a kind must not repeat, got " + Excerpt.quoted(kind));
      }
    }
    return radii;
  }

  private static void writeRadii(FrameWriter out, Map<String, Double> radii) {
    out.varint(radii.size());
    radii.forEach((kind, radius) -> out.text(kind).f64(radius));
  }

  private static ViewSpec readView(FrameReader in) throws Refusal {
    return new ViewSpec(
        in.code("view.policy", Layout.POLICIES), in.f64(), in.f64(), in.f64(), in.f64());
  }

  private static void writeView(FrameWriter out, ViewSpec view) {
    out.code(Layout.POLICIES, view.policy()).f64(view.distance()).f64(view.critical());
    out.f64(view.angleDegrees()).f64(view.intervalMillis());
  }

  private interface Parser<T> {
    T read(FrameReader in) throws Refusal;
  }

  /** Goes through the flags from the lowest up. */
  private static final class Reading {
    private final FrameReader in;
    private int flags;

    Reading(FrameReader in, int flags) {
      this.in = in;
      this.flags = flags;
    }

    <T> @Nullable T next(Parser<T> parser) throws Refusal {
      boolean given = (flags & 1) != 0;
      flags >>= 1;
      return given ? parser.read(in) : null;
    }
  }

  private static final class Writing {
    final FrameWriter values = new FrameWriter();
    int flags;
    private int flag = 1;

    <T> void next(@Nullable T value, BiConsumer<FrameWriter, T> writer) {
      if (value != null) {
        flags |= flag;
        writer.accept(values, value);
      }
      flag <<= 1;
    }
  }
}
