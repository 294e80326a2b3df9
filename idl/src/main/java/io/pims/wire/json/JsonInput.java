package io.pims.wire.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.pims.wire.ErrorCode;
import io.pims.wire.Excerpt;
import io.pims.wire.Payload;
import io.pims.wire.Refusal;
import io.pims.wire.Triple;
import io.pims.wire.Utf8;
import java.io.Closeable;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over one message that reads the protocol's types. Bad syntax is an {@link IOException};
 * a value of the wrong shape is a {@link Refusal} that names its path, and reading can go on.
 */
final class JsonInput implements Closeable {
  private final JsonParser parser;

  JsonInput(JsonParser parser) {
    this.parser = parser;
  }

  static JsonFactory strictFactory(int nesting) {
    return new JsonFactoryBuilder()
        .disable(JsonFactory.Feature.CHARSET_DETECTION)
        .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
        .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
        .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(nesting).build())
        .build();
  }

  /** Steps into the message. */
  void begin() throws IOException {
    if (parser.nextToken() != JsonToken.START_OBJECT) {
      throw new JsonParseException(parser, "a message must be one JSON object");
    }
  }

  /** Reads to the end from anywhere, so that bad syntax and trailing text are found. */
  void finish() throws IOException {
    skipToDepth(0);
    if (parser.nextToken() != null) {
      throw new JsonParseException(parser, "text follows the message");
    }
  }

  /** Steps onto the next field's value and returns its name, or null at the end of the object. */
  @Nullable String nextField() throws IOException {
    String name = parser.nextFieldName();
    if (name != null) {
      parser.nextToken();
    }
    return name;
  }

  boolean nextElement() throws IOException {
    return parser.nextToken() != JsonToken.END_ARRAY;
  }

  long charsRead() {
    return parser.currentLocation().getCharOffset();
  }

  int depth() {
    return parser.getParsingContext().getNestingDepth();
  }

  void skipToDepth(int depth) throws IOException {
    while (depth() > depth) {
      parser.nextToken();
    }
  }

  void skipValue() throws IOException {
    parser.skipChildren();
  }

  void expectObject() throws IOException, Refusal {
    expect(parser.hasToken(JsonToken.START_OBJECT), "an object");
  }

  void expectArray() throws IOException, Refusal {
    expect(parser.hasToken(JsonToken.START_ARRAY), "an array");
  }

  String string() throws IOException, Refusal {
    expect(parser.hasToken(JsonToken.VALUE_STRING), "a string");
    return parser.getText();
  }

  /** A string or null, which an error message never shows. */
  @Nullable String secret() throws IOException, Refusal {
    if (parser.hasToken(JsonToken.VALUE_NULL)) {
      return null;
    }
    if (!parser.hasToken(JsonToken.VALUE_STRING)) {
      throw invalid("must be a string");
    }
    return parser.getText();
  }

  List<String> strings() throws IOException, Refusal {
    expectArray();
    List<String> strings = new ArrayList<>();
    while (nextElement()) {
      strings.add(string());
    }
    return strings;
  }

  <E extends Enum<E>> E word(Spelling<E> spelling) throws IOException, Refusal {
    E constant = spelling.find(string());
    if (constant == null) {
      throw invalid("must be " + spelling.choices() + ", got " + shownValue());
    }
    return constant;
  }

  Map<String, Double> numbersByName() throws IOException, Refusal {
    expectObject();
    Map<String, Double> numbers = new LinkedHashMap<>();
    for (String name = nextField(); name != null; name = nextField()) {
      numbers.put(name, number());
    }
    return numbers;
  }

  boolean bool() throws IOException, Refusal {
    expect(parser.currentToken().isBoolean(), "true or false");
    return parser.getBooleanValue();
  }

  /** Never -0.0; infinite if too large for a double. */
  double number() throws IOException, Refusal {
    expect(parser.currentToken().isNumeric(), "a number");
    return parser.getDoubleValue() + 0.0;
  }

  BigInteger integer() throws IOException, Refusal {
    expect(parser.hasToken(JsonToken.VALUE_NUMBER_INT), "an integer");
    return parser.getBigIntegerValue();
  }

  int smallInteger() throws IOException, Refusal {
    expect(integer().bitLength() < Integer.SIZE, "a 32-bit integer");
    return parser.getIntValue();
  }

  Triple triple() throws IOException, Refusal {
    expect(parser.hasToken(JsonToken.START_ARRAY), "an array of 2 or 3 numbers");
    double x = 0;
    double y = 0;
    double z = 0;
    int count = 0;
    for (; nextElement(); count++) {
      switch (count) {
        case 0 -> x = number();
        case 1 -> y = number();
        default -> z = number();
      }
    }
    if (count < 2 || count > 3) {
      throw invalid("must have 2 or 3 numbers, got " + count);
    }
    return new Triple(x, y, z);
  }

  /**
   * Reads a field such as {@code state} or {@code state64}; {@code earlier} is the other one, if it
   * came.
   */
  Payload payload(String field, @Nullable Payload earlier) throws IOException, Refusal {
    if (earlier != null) {
      throw invalid("must not be given both as text and in base64");
    }
    String text = string();
    if (!field.endsWith("64")) {
      expect(Utf8.length(text) >= 0, "free of lone surrogates");
      return Payload.of(text);
    }
    try {
      return Payload.of(Base64.getDecoder().decode(text));
    } catch (IllegalArgumentException e) {
      throw invalid("must be base64, got " + shownValue());
    }
  }

  /** For use just after the end of the object that should have had the field. */
  <T> T required(String field, @Nullable T value) throws Refusal {
    if (value == null) {
      String owner = path(parser.getParsingContext());
      throw new Refusal(
          ErrorCode.INVALID, (owner.isEmpty() ? field : owner + "." + field) + " is required");
    }
    return value;
  }

  Refusal unknownField() {
    return invalid("is not a known field");
  }

  /** A refusal of the current value. */
  Refusal invalid(String complaint) {
    JsonStreamContext context = parser.getParsingContext();
    String path = path(parser.currentToken().isStructStart() ? context.getParent() : context);
    return new Refusal(ErrorCode.INVALID, path + " " + complaint);
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }

  private void expect(boolean holds, String wanted) throws IOException, Refusal {
    if (!holds) {
      throw invalid("must be " + wanted + ", got " + shownValue());
    }
  }

  private String shownValue() throws IOException {
    return switch (parser.currentToken()) {
      case START_OBJECT -> "an object";
      case START_ARRAY -> "an array";
      case VALUE_STRING -> Excerpt.quoted(parser.getText());
      default -> Excerpt.of(parser.getText());
    };
  }

  private static String path(JsonStreamContext context) {
    if (context.inRoot()) {
      return "";
    }
    String parent = path(context.getParent());
    if (context.inArray()) {
      return parent + "[" + context.getCurrentIndex() + "]";
    }
    return (parent.isEmpty() ? "" : parent + ".") + Excerpt.of(context.getCurrentName());
  }
}
