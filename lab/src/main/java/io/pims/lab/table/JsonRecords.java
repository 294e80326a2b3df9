package io.pims.lab.table;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Flattens JSON into records as it streams by. A field is named by its path, such as {@code
 * players.pos.x}. Each object in a list is a record, with the fields of the objects around it.
 */
final class JsonRecords {
  /** How many records wait for the fields that follow their list in the object around them. */
  private static final int MAX_WAITING = 10_000;

  /** A value as the file spells it. The rows of a list of lists have no names. */
  record Field(String name, String text) {}

  /** An object at the top of the file or in a list. */
  static final class Entry {
    private final @Nullable Entry outer;
    private final long line;
    private final List<Field> own = new ArrayList<>();
    private boolean holdsEntries;

    private Entry(@Nullable Entry outer, long line) {
      this.outer = outer;
      this.line = line;
    }

    long line() {
      return line;
    }

    List<Field> fields() {
      List<Field> all = outer == null ? new ArrayList<>() : outer.fields();
      all.addAll(own);
      return all;
    }
  }

  /** An object or a list of objects that has begun and not yet ended. */
  private record Level(Entry entry, String path, boolean isList, boolean startsEntry) {}

  private final JsonParser parser;
  private final Deque<Level> open = new ArrayDeque<>();
  private final Queue<Entry> waiting = new ArrayDeque<>();

  JsonRecords(JsonParser parser) {
    this.parser = parser;
  }

  /** The next record, or null at the end. */
  @Nullable Entry next() throws IOException {
    while ((waiting.isEmpty() || (!open.isEmpty() && waiting.size() < MAX_WAITING))
        && parser.nextToken() != null) {
      accept(parser.currentToken());
    }
    return waiting.poll();
  }

  private void accept(JsonToken token) throws IOException {
    Level level = open.peek();
    if (level == null) {
      acceptAtTop(token);
    } else if (token.isStructEnd()) {
      if (open.pop().startsEntry() && !level.entry().holdsEntries) {
        waiting.add(level.entry());
      }
    } else if (level.isList() && token == JsonToken.START_OBJECT) {
      level.entry().holdsEntries = true;
      open.push(new Level(new Entry(level.entry(), line()), level.path(), false, true));
    } else if (level.isList()) {
      parser.skipChildren();
    } else if (token != JsonToken.FIELD_NAME) {
      acceptValue(level.entry(), level.path() + parser.currentName(), token);
    }
  }

  private void acceptAtTop(JsonToken token) throws IOException {
    if (token == JsonToken.START_OBJECT) {
      open.push(new Level(new Entry(null, line()), "", false, true));
    } else if (token.isScalarValue() && token != JsonToken.VALUE_NULL) {
      Entry row = new Entry(null, line());
      if (!parser.getParsingContext().inArray()) {
        throw new IOException("line " + line() + " must hold a JSON object or list");
      }
      do {
        row.own.add(new Field("", valueText()));
      } while (parser.nextToken() != JsonToken.END_ARRAY);
      waiting.add(row);
    }
  }

  private void acceptValue(Entry entry, String name, JsonToken token) throws IOException {
    if (token == JsonToken.START_OBJECT) {
      open.push(new Level(entry, name + ".", false, false));
    } else if (token != JsonToken.START_ARRAY) {
      entry.own.add(new Field(name, valueText()));
    } else if (parser.nextToken() == JsonToken.START_OBJECT) {
      open.push(new Level(entry, name + ".", true, false));
      accept(JsonToken.START_OBJECT);
    } else if (parser.currentToken() != JsonToken.END_ARRAY) {
      entry.own.add(new Field(name, restOfList()));
    }
  }

  private String valueText() throws IOException {
    if (parser.currentToken().isStructStart()) {
      parser.skipChildren();
      return "...";
    }
    return parser.currentToken() == JsonToken.VALUE_NULL ? "" : parser.getText();
  }

  /** A list of values as one cell. More than a position's worth is cut short. */
  private String restOfList() throws IOException {
    StringJoiner cell = new StringJoiner(",", "[", "]");
    for (int count = 0; parser.currentToken() != JsonToken.END_ARRAY; count++) {
      String text = valueText();
      if (count <= Row.MAX_COORDINATES) {
        cell.add(count < Row.MAX_COORDINATES ? text : "...");
      }
      parser.nextToken();
    }
    return cell.toString();
  }

  private long line() {
    return parser.currentTokenLocation().getLineNr();
  }
}
