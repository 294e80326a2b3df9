package io.pims.wire.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.pims.wire.Excerpt;
import io.pims.wire.Limits;
import io.pims.wire.Refusal;
import java.io.Closeable;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over one message that reads JSON's own types. Bad syntax is an {@link IOException}; a
 * value of the wrong shape is a {@link Refusal} that names its path, and reading can go on.
 */
final class JsonInput implements Closeable {
  private static final byte[] OP_FIRST = "{\"op\":".getBytes(ISO_8859_1);
  private static final JsonFactory FORGIVING =
      new JsonFactoryBuilder()
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .build();

  /** What a move's entries are checked against as they are read. */
  final Limits limits;

  /** The entries of a move that were left out. */
  final List<Refusal> refusedEntries = new ArrayList<>();

  private final JsonParser parser;

  JsonInput(JsonParser parser, Limits limits) {
    this.parser = parser;
    this.limits = limits;
  }

  static JsonFactory strictFactory(int nesting) {
    return new JsonFactoryBuilder()
        .disable(JsonFactory.Feature.CHARSET_DETECTION)
        .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
        .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
        .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(nesting).build())
        .build();
  }

  /** The req of a refused message, if a forgiving reading gets that far. */
  static @Nullable BigInteger salvageReq(byte[] bytes, int offset, int length) {
    // Latin-1 takes any bytes, and leaves JSON's own characters as they are.
    String text = new String(bytes, offset, length, ISO_8859_1);
    try (JsonInput in = new JsonInput(FORGIVING.createParser(text), Limits.DEFAULT)) {
      in.begin();
      BigInteger req = in.seek("req") ? in.integer() : null;
      // In a message that was cut short, the last number may have lost digits.
      return in.parser.currentLocation().getCharOffset() < length ? req : null;
    } catch (IOException | Refusal unreadable) {
      return null;
    }
  }

  /** Steps into the message and returns its op. A second parser finds one that isn't first. */
  String beginMessage(JsonFactory factory, byte[] bytes, int offset, int length)
      throws IOException, Refusal {
    begin();
    int end = offset + Math.min(length, OP_FIRST.length);
    if (Arrays.equals(bytes, offset, end, OP_FIRST, 0, OP_FIRST.length)) {
      return op();
    }
    try (JsonInput ahead = new JsonInput(factory.createParser(bytes, offset, length), limits)) {
      ahead.begin();
      return ahead.op();
    } catch (StreamConstraintsException e) {
      // Hit the same constraint with this parser, whose depth then tells which one it was.
      finish();
      throw e;
    }
  }

  private String op() throws IOException, Refusal {
    if (!seek("op")) {
      throw missing("op");
    }
    return string();
  }

  private boolean seek(String wanted) throws IOException {
    for (String name = nextMember(); name != null; name = nextMember()) {
      if (name.equals(wanted)) {
        return true;
      }
      skipValue();
    }
    return false;
  }

  private void begin() throws IOException {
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

  /** Steps onto the next member's value and returns its name, or null at the end of the object. */
  @Nullable String nextMember() throws IOException {
    String name = parser.nextFieldName();
    if (name != null) {
      parser.nextToken();
    }
    return name;
  }

  boolean nextElement() throws IOException {
    return parser.nextToken() != JsonToken.END_ARRAY;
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
    expect(isArray(), "an array");
  }

  boolean isArray() {
    return parser.hasToken(JsonToken.START_ARRAY);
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

  /** For use just after the end of the object that should have had the member. */
  Refusal missing(String name) {
    String owner = path(parser.getParsingContext());
    return Refusal.invalid((owner.isEmpty() ? name : owner + "." + name) + " is required");
  }

  /** A refusal of the current value. */
  Refusal invalid(String complaint) {
    JsonStreamContext context = parser.getParsingContext();
    String path = path(parser.currentToken().isStructStart() ? context.getParent() : context);
    return Refusal.invalid(path + " " + complaint);
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }

  void expect(boolean holds, String wanted) throws IOException, Refusal {
    if (!holds) {
      throw unexpected(wanted);
    }
  }

  Refusal unexpected(String wanted) throws IOException {
    return invalid("must be " + wanted + ", got " + shownValue());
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
