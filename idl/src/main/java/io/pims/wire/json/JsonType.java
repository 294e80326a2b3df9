package io.pims.wire.json;

import com.fasterxml.jackson.core.JsonGenerator;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import io.pims.wire.Triple;
import io.pims.wire.Utf8;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How one type of value is read and written in JSON. */
record JsonType<T>(ValueReader<T> reader, ValueWriter<T> writer) {
  private static final double LARGEST_PLAIN_INTEGER = 1e15;

  /** Reads the value that the cursor is on. */
  interface ValueReader<T> {
    @Nullable T read(JsonInput in) throws IOException, Refusal;
  }

  /** Writes a value. For a member of an object, its name has been written. */
  interface ValueWriter<T> {
    void write(JsonGenerator out, T value) throws IOException;
  }

  static final JsonType<String> TEXT =
      new JsonType<>(JsonInput::string, JsonGenerator::writeString);
  static final JsonType<String> SECRET =
      new JsonType<>(JsonInput::secret, JsonGenerator::writeString);
  static final JsonType<Boolean> BOOLEAN =
      new JsonType<>(JsonInput::bool, JsonGenerator::writeBoolean);
  static final JsonType<BigInteger> INTEGER =
      new JsonType<>(JsonInput::integer, JsonGenerator::writeNumber);
  static final JsonType<Integer> SMALL_INTEGER =
      new JsonType<>(JsonInput::smallInteger, (out, value) -> out.writeNumber(value.intValue()));
  static final JsonType<Double> NUMBER = new JsonType<>(JsonInput::number, JsonType::writeNumber);
  static final JsonType<Triple> VECTOR =
      new JsonType<>(JsonType::readVector, JsonType::writeVector);
  static final JsonType<Map<String, Double>> NUMBERS_BY_KIND =
      new JsonType<>(JsonType::readNumbers, JsonType::writeNumbers);

  /** Bytes that are UTF-8. Other bytes are {@link #BASE64}, under the member's name plus "64". */
  static final JsonType<Payload> UTF8 =
      new JsonType<>(
          JsonType::readUtf8,
          (out, value) -> out.writeUTF8String(value.toBytes(), 0, value.size()));

  static final JsonType<Payload> BASE64 =
      new JsonType<>(JsonType::readBase64, (out, value) -> out.writeBinary(value.toBytes()));

  /**
   * An enum's constants in lower case.
   *
   * @param fallback what a word from a later server reads as; null refuses an unknown word
   */
  static <E extends Enum<E>> JsonType<E> word(Class<E> type, @Nullable E fallback) {
    Map<String, E> byWord = new LinkedHashMap<>();
    Map<E, String> words = new EnumMap<>(type);
    for (E constant : type.getEnumConstants()) {
      words.put(constant, constant.name().toLowerCase(Locale.ROOT));
      byWord.put(words.get(constant), constant);
    }
    String choices = choices(byWord.keySet());
    return new JsonType<>(
        in -> {
          E constant = byWord.getOrDefault(in.string(), fallback);
          in.expect(constant != null, choices);
          return constant;
        },
        (out, constant) -> out.writeString(words.get(constant)));
  }

  /** Such as "a, b or c". */
  static String choices(Collection<String> words) {
    List<String> all = List.copyOf(words);
    int last = all.size() - 1;
    return String.join(", ", all.subList(0, last)) + " or " + all.get(last);
  }

  JsonType<List<T>> list() {
    return new JsonType<>(
        in -> {
          in.expectArray();
          List<T> values = new ArrayList<>();
          while (in.nextElement()) {
            values.add(reader.read(in));
          }
          return values;
        },
        (out, values) -> {
          out.writeStartArray();
          for (T value : values) {
            writer.write(out, value);
          }
          out.writeEndArray();
        });
  }

  private static void writeNumber(JsonGenerator out, double value) throws IOException {
    if (value == Math.rint(value) && Math.abs(value) <= LARGEST_PLAIN_INTEGER) {
      out.writeNumber((long) value);
    } else {
      out.writeNumber(value);
    }
  }

  private static Triple readVector(JsonInput in) throws IOException, Refusal {
    in.expect(in.isArray(), "an array of 2 or 3 numbers");
    double x = 0;
    double y = 0;
    double z = 0;
    int count = 0;
    for (; in.nextElement(); count++) {
      switch (count) {
        case 0 -> x = in.number();
        case 1 -> y = in.number();
        default -> z = in.number();
      }
    }
    if (count < 2 || count > 3) {
      throw in.invalid("must have 2 or 3 numbers, got " + count);
    }
    return new Triple(x, y, z);
  }

  private static void writeVector(JsonGenerator out, Triple value) throws IOException {
    out.writeStartArray();
    writeNumber(out, value.x());
    writeNumber(out, value.y());
    writeNumber(out, value.z());
    out.writeEndArray();
  }

  private static Map<String, Double> readNumbers(JsonInput in) throws IOException, Refusal {
    in.expectObject();
    Map<String, Double> numbers = new LinkedHashMap<>();
    for (String name = in.nextMember(); name != null; name = in.nextMember()) {
      numbers.put(name, in.number());
    }
    return numbers;
  }

  private static void writeNumbers(JsonGenerator out, Map<String, Double> numbers)
      throws IOException {
    out.writeStartObject();
    for (Map.Entry<String, Double> number : numbers.entrySet()) {
      out.writeFieldName(number.getKey());
      writeNumber(out, number.getValue());
    }
    out.writeEndObject();
  }

  private static Payload readUtf8(JsonInput in) throws IOException, Refusal {
    String text = in.string();
    in.expect(Utf8.length(text) >= 0, "free of lone surrogates");
    return Payload.of(text);
  }

  private static Payload readBase64(JsonInput in) throws IOException, Refusal {
    try {
      return Payload.of(Base64.getDecoder().decode(in.string()));
    } catch (IllegalArgumentException e) {
      throw in.unexpected("base64");
    }
  }
}
