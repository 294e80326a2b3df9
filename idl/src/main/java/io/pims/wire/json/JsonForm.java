package io.pims.wire.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import io.pims.wire.Field;
import io.pims.wire.FieldValues;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import io.pims.wire.ViewSpec;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The JSON object that stands for a {@code T}. Each member is named once, for both reading and
 * writing. Members are written in the order in which they were added, and a null one is left out.
 */
final class JsonForm<T> {
  private static final JsonFactory FACTORY =
      new JsonFactoryBuilder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();

  private static final JsonType<ViewSpec> VIEW =
      new JsonForm<>(ViewSpec.class, JsonForm::view)
          .with("policy", JsonType.word(ViewSpec.Policy.class, null), ViewSpec::policy)
          .with("distance", JsonType.NUMBER, ViewSpec::distance)
          .with("critical", JsonType.NUMBER, ViewSpec::critical)
          .with("angle", JsonType.NUMBER, ViewSpec::angleDegrees)
          .with("interval", JsonType.NUMBER, ViewSpec::intervalMillis)
          .nested();

  /** Makes the value from the members that were read. */
  interface Constructor<T> {
    T construct(Members members) throws Refusal;
  }

  private record Member<T, V>(
      int index, String name, JsonType<V> type, Function<T, @Nullable V> getter) {
    void write(JsonGenerator out, T owner) throws IOException {
      V value = getter.apply(owner);
      if (value instanceof Payload bytes && !bytes.isUtf8()) {
        out.writeFieldName(name + "64");
        JsonType.BASE64.writer().write(out, bytes);
      } else if (value != null) {
        out.writeFieldName(name);
        type.writer().write(out, value);
      }
    }
  }

  private final Class<T> type;
  private final Constructor<T> constructor;
  private final List<Member<T, ?>> members = new ArrayList<>();
  private final Map<String, Member<T, ?>> byName = new HashMap<>();
  private String op = "";

  JsonForm(Class<T> type, Constructor<T> constructor) {
    this.type = type;
    this.constructor = constructor;
  }

  /** A whole message, which starts with its op. */
  static <T> JsonForm<T> message(String op, Class<T> type, Constructor<T> constructor) {
    JsonForm<T> form = new JsonForm<>(type, constructor).with("op", JsonType.TEXT, message -> op);
    form.op = op;
    return form;
  }

  <V> JsonForm<T> with(String name, JsonType<V> type, Function<T, @Nullable V> getter) {
    Member<T, V> member = new Member<>(members.size(), name, type, getter);
    members.add(member);
    byName.put(name, member);
    if (type.equals(JsonType.UTF8)) {
      byName.put(name + "64", new Member<>(member.index, name, JsonType.BASE64, owner -> null));
    }
    return this;
  }

  <V> JsonForm<T> with(Field<V> field, Function<T, @Nullable V> getter) {
    return with(field.name(), typeOf(field), getter);
  }

  JsonForm<T> withFields(List<Field<?>> fields, Function<T, FieldValues> source) {
    fields.forEach(field -> withField(field, source));
    return this;
  }

  String op() {
    return op;
  }

  Class<T> type() {
    return type;
  }

  /** This form as the value of a member or an element. */
  JsonType<T> nested() {
    return new JsonType<>(
        in -> {
          in.expectObject();
          return read(in, false);
        },
        this::write);
  }

  /** Reads the rest of the object that the cursor is in. */
  T read(JsonInput in, boolean skipUnknown) throws IOException, Refusal {
    @Nullable Object[] values = new Object[members.size()];
    for (String name = in.nextMember(); name != null; name = in.nextMember()) {
      Member<T, ?> member = byName.get(name);
      if (member == null && skipUnknown) {
        in.skipValue();
      } else if (member == null) {
        throw in.invalid("is not a known field");
      } else if (values[member.index] != null) {
        // The parser refuses a repeated name, so this is the other spelling of the same bytes.
        throw in.invalid("must not be given both as text and in base64");
      } else {
        values[member.index] = member.type.reader().read(in);
      }
    }
    return constructor.construct(new Members(this, in, values));
  }

  /** One message, with no line end. */
  byte[] toBytes(Object message) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(192);
    try (JsonGenerator out = FACTORY.createGenerator(bytes)) {
      write(out, type.cast(message));
    } catch (IOException e) {
      throw new UncheckedIOException("writing to memory failed", e);
    }
    return bytes.toByteArray();
  }

  private void write(JsonGenerator out, T value) throws IOException {
    out.writeStartObject();
    for (int i = 0; i < members.size(); i++) {
      members.get(i).write(out, value);
    }
    out.writeEndObject();
  }

  private <V> void withField(Field<V> field, Function<T, FieldValues> source) {
    with(field, owner -> source.apply(owner).get(field));
  }

  @SuppressWarnings("unchecked") // A field's Type and its Java type are declared together.
  private static <V> JsonType<V> typeOf(Field<V> field) {
    return (JsonType<V>)
        switch (field.type()) {
          case TEXT -> JsonType.TEXT;
          case NUMBER -> JsonType.NUMBER;
          case BOOLEAN -> JsonType.BOOLEAN;
          case VECTOR -> JsonType.VECTOR;
          case BYTES -> JsonType.UTF8;
          case NUMBERS_BY_KIND -> JsonType.NUMBERS_BY_KIND;
          case VIEW -> VIEW;
        };
  }

  private static ViewSpec view(Members view) throws Refusal {
    ViewSpec.Policy policy = view.required("policy");
    Double distance =
        policy == ViewSpec.Policy.NONE ? view.or("distance", 0.0) : view.required("distance");
    return new ViewSpec(
        policy,
        distance,
        view.or("critical", 0.0),
        view.or("angle", ViewSpec.DEFAULT_ANGLE_DEGREES),
        view.or("interval", ViewSpec.DEFAULT_INTERVAL_MILLIS));
  }

  /** The values of one object that has just been read, by their members' names. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The form gives each type.
  static final class Members implements FieldValues {
    private final JsonForm<?> form;
    private final JsonInput in;
    private final @Nullable Object[] values;

    private Members(JsonForm<?> form, JsonInput in, @Nullable Object[] values) {
      this.form = form;
      this.in = in;
      this.values = values;
    }

    @Override
    public <V> @Nullable V get(Field<V> field) {
      return optional(field.name());
    }

    @Nullable BigInteger req() {
      return optional("req");
    }

    <V> @Nullable V optional(String name) {
      Member<?, ?> member = form.byName.get(name);
      return member == null ? null : (V) values[member.index];
    }

    <V> V or(String name, V fallback) {
      V value = optional(name);
      return value == null ? fallback : value;
    }

    <V> V required(String name) throws Refusal {
      V value = optional(name);
      if (value == null) {
        throw in.missing(name);
      }
      return value;
    }
  }
}
