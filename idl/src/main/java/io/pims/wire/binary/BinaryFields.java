package io.pims.wire.binary;

import io.pims.wire.Excerpt;
import io.pims.wire.Field;
import io.pims.wire.GivenFields;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import io.pims.wire.Triple;
import io.pims.wire.ViewSpec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The binary form of an object's fields: flags that say which are given, then their values. */
final class BinaryFields {
  /** A new object's frame has these three before its flags, always. */
  private static final List<Field<String>> LABELS = List.of(Field.NAME, Field.TYPE, Field.WORLD);

  /** The lowest flag is for the first of these. */
  private static final List<Field<?>> FLAGGED = Field.ALL.subList(LABELS.size(), Field.ALL.size());

  private BinaryFields() {}

  static GivenFields readNew(FrameReader in, int index) throws Refusal {
    GivenFields labels = GivenFields.NONE;
    for (Field<String> label : LABELS) {
      labels = labels.with(label, in.text());
    }
    GivenFields object = read(in, labels);
    if (object.get(Field.POS) == null) {
      throw Refusal.invalid("pos is required").inside("objects", index);
    }
    return object;
  }

  static void writeNew(FrameWriter out, GivenFields object) {
    LABELS.forEach(label -> out.text(object.require(label)));
    write(out, object.withoutDefaults());
  }

  /** Adds the flagged fields to {@code earlier}. */
  static GivenFields read(FrameReader in, GivenFields earlier) throws Refusal {
    int flags = in.flags("an object", (1 << FLAGGED.size()) - 1);
    GivenFields fields = earlier;
    for (int bit = 0; bit < FLAGGED.size(); bit++) {
      if ((flags & (1 << bit)) != 0) {
        fields = readValue(in, FLAGGED.get(bit), fields);
      }
    }
    return fields;
  }

  static void write(FrameWriter out, GivenFields fields) {
    int flags = 0;
    for (int bit = 0; bit < FLAGGED.size(); bit++) {
      flags |= BinaryCodes.flagIfGiven(fields.get(FLAGGED.get(bit)), 1 << bit);
    }
    out.varint(flags);
    for (Field<?> field : FLAGGED) {
      Object value = fields.get(field);
      if (value != null) {
        writeValue(out, field.type(), value);
      }
    }
  }

  @SuppressWarnings("unchecked") // A field's Type and its Java type are declared together.
  private static <T> GivenFields readValue(FrameReader in, Field<T> field, GivenFields fields)
      throws Refusal {
    Object value =
        switch (field.type()) {
          case TEXT -> in.text();
          case NUMBER -> in.f64();
          case BOOLEAN -> in.bool();
          case VECTOR -> in.vector();
          case BYTES -> in.payload();
          case NUMBERS_BY_KIND -> readNumbers(in);
          case VIEW ->
              new ViewSpec(
                  in.code("view.policy", BinaryCodes.POLICIES),
                  in.f64(),
                  in.f64(),
                  in.f64(),
                  in.f64());
        };
    return fields.with(field, (T) value);
  }

  @SuppressWarnings("unchecked")
  private static FrameWriter writeValue(FrameWriter out, Field.Type type, Object value) {
    return switch (type) {
      case TEXT -> out.text((String) value);
      case NUMBER -> out.f64((Double) value);
      case BOOLEAN -> out.bool((Boolean) value);
      case VECTOR -> out.vector((Triple) value);
      case BYTES -> out.payload((Payload) value);
      case NUMBERS_BY_KIND -> writeNumbers(out, (Map<String, Double>) value);
      case VIEW -> {
        ViewSpec view = (ViewSpec) value;
        out.code(BinaryCodes.POLICIES, view.policy()).f64(view.distance()).f64(view.critical());
        yield out.f64(view.angleDegrees()).f64(view.intervalMillis());
      }
    };
  }

  private static Map<String, Double> readNumbers(FrameReader in) throws Refusal {
    Map<String, Double> numbers = new LinkedHashMap<>();
    for (int left = in.length(); left > 0; left--) {
      String kind = in.text();
      if (numbers.put(kind, in.f64()) != null) {
        throw Refusal.invalid("a kind must not repeat, got " + Excerpt.quoted(kind));
      }
    }
    return numbers;
  }

  private static FrameWriter writeNumbers(FrameWriter out, Map<String, Double> numbers) {
    out.varint(numbers.size());
    numbers.forEach((kind, number) -> out.text(kind).f64(number));
    return out;
  }
}
