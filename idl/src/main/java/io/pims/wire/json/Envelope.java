package io.pims.wire.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.pims.wire.Refusal;
import java.io.IOException;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Finds {@code op} and {@code req} wherever they stand in a message. */
final class Envelope {
  private static final JsonFactory FORGIVING =
      new JsonFactoryBuilder()
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .build();

  private Envelope() {}

  /** Reads only as far as the op, which nearly always comes first. */
  static String op(JsonInput in) throws IOException, Refusal {
    in.begin();
    return in.required("op", seek(in, "op") ? in.string() : null);
  }

  /** The req of a refused message, if any reading of it gets that far. */
  static @Nullable BigInteger salvageReq(byte[] bytes, int offset, int length) {
    // Latin-1 takes any bytes, and leaves JSON's own characters as they are.
    String text = new String(bytes, offset, length, ISO_8859_1);
    try (JsonInput in = new JsonInput(FORGIVING.createParser(text))) {
      in.begin();
      if (!seek(in, "req")) {
        return null;
      }
      BigInteger req = in.integer();
      // In a message that was cut short, the last number may have lost digits.
      return in.charsRead() < length ? req : null;
    } catch (IOException | Refusal unreadable) {
      return null;
    }
  }

  private static boolean seek(JsonInput in, String wanted) throws IOException {
    for (String field = in.nextField(); field != null; field = in.nextField()) {
      if (field.equals(wanted)) {
        return true;
      }
      in.skipValue();
    }
    return false;
  }
}
