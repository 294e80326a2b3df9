package io.pims.wire.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import io.pims.wire.Payload;
import io.pims.wire.Triple;
import io.pims.wire.Utf8;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes one message in the protocol's types. A field whose value is null is left out. */
final class JsonOutput implements Closeable {
  private static final JsonFactory FACTORY =
      new JsonFactoryBuilder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
          .build();
  private static final double LARGEST_PLAIN_INTEGER = 1e15;

  private final JsonGenerator json;

  JsonOutput(OutputStream out) throws IOException {
    this.json = FACTORY.createGenerator(out);
    json.writeStartObject();
  }

  void op(String op, @Nullable BigInteger req) throws IOException {
    string("op", op);
    if (req != null) {
      json.writeNumberField("req", req);
    }
  }

  void string(String field, @Nullable String value) throws IOException {
    if (value != null) {
      json.writeStringField(field, value);
    }
  }

  /** Leaves out an empty label, which is the default. */
  void label(String field, String value) throws IOException {
    string(field, value.isEmpty() ? null : value);
  }

  void strings(String field, List<String> values) throws IOException {
    json.writeArrayFieldStart(field);
    for (String value : values) {
      json.writeString(value);
    }
    json.writeEndArray();
  }

  void bool(String field, @Nullable Boolean value) throws IOException {
    if (value != null) {
      json.writeBooleanField(field, value);
    }
  }

  /** Leaves out false, which is the default. */
  void flag(String field, boolean value) throws IOException {
    bool(field, value ? true : null);
  }

  void number(String field, @Nullable Double value) throws IOException {
    if (value != null) {
      json.writeFieldName(field);
      write(value);
    }
  }

  void triple(String field, @Nullable Triple value) throws IOException {
    if (value != null) {
      json.writeArrayFieldStart(field);
      write(value.x());
      write(value.y());
      write(value.z());
      json.writeEndArray();
    }
  }

  /** As text if the bytes are UTF-8, else in base64 under the field's name plus "64". */
  void payload(String field, @Nullable Payload value) throws IOException {
    if (value == null) {
      return;
    }
    byte[] bytes = value.toBytes();
    if (Utf8.firstFault(bytes, 0, bytes.length) < 0) {
      json.writeFieldName(field);
      json.writeUTF8String(bytes, 0, bytes.length);
    } else {
      json.writeBinaryField(field + "64", bytes);
    }
  }

  void numbersByName(String field, @Nullable Map<String, Double> values) throws IOException {
    if (values != null) {
      json.writeObjectFieldStart(field);
      for (Map.Entry<String, Double> value : values.entrySet()) {
        number(value.getKey(), value.getValue());
      }
      json.writeEndObject();
    }
  }

  <T> void object(String field, @Nullable T value, Fields<T> fields) throws IOException {
    if (value != null) {
      json.writeObjectFieldStart(field);
      fields.write(value, this);
      json.writeEndObject();
    }
  }

  <T> void objects(String field, List<T> values, Fields<T> fields) throws IOException {
    json.writeArrayFieldStart(field);
    for (T value : values) {
      json.writeStartObject();
      fields.write(value, this);
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  /** Ends the message. The stream is neither flushed nor closed. */
  @Override
  public void close() throws IOException {
    json.close();
  }

  private void write(double value) throws IOException {
    if (value == Math.rint(value) && Math.abs(value) <= LARGEST_PLAIN_INTEGER) {
      json.writeNumber((long) value);
    } else {
      json.writeNumber(value);
    }
  }

  /** Writes the fields of one nested object. */
  interface Fields<T> {
    void write(T value, JsonOutput out) throws IOException;
  }
}
