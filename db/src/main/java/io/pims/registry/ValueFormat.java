package io.pims.registry;

import io.pims.model.Influence;
import io.pims.model.Pacing;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of profiles and situations. They are bytes rather than columns because SQL types
 * are not exact (H2 drops the sign of a zero, and no text column takes half a surrogate pair), and
 * so that a new field needs a new version here but no migration.
 */
final class ValueFormat {
  private static final byte VERSION = 1;
  private static final int VECTOR_BYTES = 3 * Double.BYTES;

  private static final int MAX_FIXED_PROFILE_BYTES = 160;

  private ValueFormat() {}

  static byte[] encode(Profile profile) {
    int texts = size(profile.name()) + size(profile.type()) + size(profile.world());
    int kinds = size(profile.emits()) + size(profile.senses());
    ByteBuffer out = ByteBuffer.allocate(MAX_FIXED_PROFILE_BYTES + texts + kinds).put(VERSION);
    out.putDouble(profile.hasAura() ? profile.aura() : Influence.NONE)
        .putDouble(profile.maxSpeed());
    putText(out, profile.name());
    putText(out, profile.type());
    putText(out, profile.world());
    putRadii(out, profile.emits());
    putRadii(out, profile.senses());
    putVector(out, profile.box());
    out.putDouble(profile.margin()).put((byte) (profile.swept() ? 1 : 0));
    putPacing(out, profile.pacing());
    return Arrays.copyOf(out.array(), out.position());
  }

  static Profile decodeProfile(byte[] bytes) {
    return decode(
        bytes,
        in -> {
          double aura = in.getDouble();
          return (aura == Influence.NONE ? Profile.withoutAura() : Profile.ofAura(aura))
              .withMaxSpeed(in.getDouble())
              .withName(getText(in))
              .withType(getText(in))
              .withWorld(getText(in))
              .withEmits(getRadii(in))
              .withSenses(getRadii(in))
              .withBox(getVector(in))
              .withMargin(in.getDouble())
              .withSwept(in.get() != 0)
              .withPacing(getPacing(in));
        });
  }

  static byte[] encode(Situation situation) {
    Vector heading = situation.heading();
    int vectors = heading == null ? 1 : 2;
    byte[] bytes = new byte[1 + 1 + vectors * VECTOR_BYTES + situation.state().size()];
    ByteBuffer out = ByteBuffer.wrap(bytes).put(VERSION);
    putVector(out, situation.position());
    out.put((byte) (heading == null ? 0 : 1));
    if (heading != null) {
      putVector(out, heading);
    }
    out.put(situation.state().toBytes());
    return bytes;
  }

  static Situation decodeSituation(byte[] bytes) {
    return decode(
        bytes,
        in -> {
          Vector position = getVector(in);
          Vector heading = in.get() == 0 ? null : getVector(in);
          byte[] state = new byte[in.remaining()];
          in.get(state);
          return new Situation(position, heading, State.of(state));
        });
  }

  private static <T> T decode(byte[] bytes, Function<ByteBuffer, T> fields) {
    try {
      ByteBuffer in = ByteBuffer.wrap(bytes);
      byte version = in.get();
      if (version != VERSION) {
        throw new IllegalArgumentException(
            "it has format " + version + ", and this release reads only format " + VERSION);
      }
      return fields.apply(in);
    } catch (BufferUnderflowException e) {
      throw new IllegalArgumentException("it is cut short", e);
    }
  }

  private static int size(String text) {
    return Integer.BYTES + text.length() * Character.BYTES;
  }

  private static void putText(ByteBuffer out, String text) {
    out.putInt(text.length());
    text.chars().forEach(unit -> out.putChar((char) unit));
  }

  private static String getText(ByteBuffer in) {
    var text = new StringBuilder();
    for (int left = in.getInt(); left > 0; left--) {
      text.append(in.getChar());
    }
    return text.toString();
  }

  private static int size(Map<String, Double> radii) {
    return Integer.BYTES
        + radii.keySet().stream().mapToInt(kind -> size(kind) + Double.BYTES).sum();
  }

  private static void putRadii(ByteBuffer out, Map<String, Double> radii) {
    out.putInt(radii.size());
    radii.forEach(
        (kind, radius) -> {
          putText(out, kind);
          out.putDouble(radius);
        });
  }

  private static Map<String, Double> getRadii(ByteBuffer in) {
    var radii = new HashMap<String, Double>();
    for (int left = in.getInt(); left > 0; left--) {
      radii.put(getText(in), in.getDouble());
    }
    return radii;
  }

  /** The policy goes by name, and an empty one means no pacing. */
  private static void putPacing(ByteBuffer out, @Nullable Pacing pacing) {
    putText(out, pacing == null ? "" : pacing.policy().name());
    if (pacing != null) {
      out.putDouble(pacing.distance())
          .putDouble(pacing.critical())
          .putDouble(pacing.angleDegrees());
      out.putLong(pacing.interval().toSeconds()).putInt(pacing.interval().toNanosPart());
    }
  }

  private static @Nullable Pacing getPacing(ByteBuffer in) {
    String policy = getText(in);
    return policy.isEmpty()
        ? null
        : new Pacing(
            Pacing.Policy.valueOf(policy),
            in.getDouble(),
            in.getDouble(),
            in.getDouble(),
            Duration.ofSeconds(in.getLong(), in.getInt()));
  }

  private static void putVector(ByteBuffer out, Vector vector) {
    out.putDouble(vector.x()).putDouble(vector.y()).putDouble(vector.z());
  }

  private static Vector getVector(ByteBuffer in) {
    return new Vector(in.getDouble(), in.getDouble(), in.getDouble());
  }
}
