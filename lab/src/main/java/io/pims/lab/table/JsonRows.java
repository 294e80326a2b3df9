package io.pims.lab.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** JSON or JSON lines as a table, with a column for each field of the first records. */
final class JsonRows implements RowSource {
  private static final int MAX_FIELDS = 2_000;
  private static final Pattern PARSER_ADVICE =
      Pattern.compile("(?s)(:? \\(?(for \\w+ starting|start marker|enable `)|\\n).*");
  private static final JsonFactory LENIENT =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_YAML_COMMENTS)
          .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES)
          .enable(JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
          .build();

  private final JsonParser parser;
  private final JsonRecords records;
  private final List<String> header = new ArrayList<>();
  // A name has several columns only if one record repeats it.
  private final Map<String, List<Integer>> columns = new HashMap<>();
  private final Deque<Cells> sampled = new ArrayDeque<>();
  private final Map<String, Long> lateFields = new LinkedHashMap<>();

  JsonRows(Reader text) throws IOException {
    parser = LENIENT.createParser(text);
    records = new JsonRecords(parser);
    for (Cells row; sampled.size() < TableReader.SAMPLED_ROWS && (row = read(true)) != null; ) {
      sampled.add(row);
    }
    if (header.stream().anyMatch(name -> !name.isEmpty())) {
      sampled.addFirst(new Cells(sampled.element().line(), header));
    }
  }

  @Override
  public @Nullable Cells next() throws IOException {
    Cells row = sampled.isEmpty() ? read(false) : sampled.remove();
    if (row == null || row.texts().size() == header.size()) {
      return row;
    }
    List<String> texts = new ArrayList<>(row.texts());
    while (texts.size() < header.size()) {
      texts.add("");
    }
    return new Cells(row.line(), texts);
  }

  @Override
  public Map<String, Long> lateFields() {
    return lateFields;
  }

  private @Nullable Cells read(boolean addsColumns) throws IOException {
    try {
      JsonRecords.Entry entry = records.next();
      return entry == null ? null : place(entry, addsColumns);
    } catch (JsonProcessingException e) {
      throw new IOException(
          "line %s is not valid JSON: %s"
              .formatted(
                  parser.currentLocation().getLineNr(),
                  PARSER_ADVICE.matcher(e.getOriginalMessage()).replaceFirst("")),
          e);
    }
  }

  private Cells place(JsonRecords.Entry entry, boolean addsColumns) throws IOException {
    List<JsonRecords.Field> fields = entry.fields();
    @Nullable String[] texts = new String[header.size() + fields.size()];
    for (JsonRecords.Field field : fields) {
      String name = Typography.plain(field.name()).toLowerCase(Locale.ROOT);
      List<Integer> places = columns.computeIfAbsent(name, unused -> new ArrayList<>());
      int column = places.stream().filter(at -> texts[at] == null).findFirst().orElse(-1);
      if (column >= 0) {
        texts[column] = field.text();
      } else if (addsColumns) {
        places.add(header.size());
        texts[header.size()] = field.text();
        header.add(field.name());
      } else {
        lateFields.putIfAbsent(name, entry.line());
      }
      if (header.size() + lateFields.size() > MAX_FIELDS) {
        throw new IOException(
            "line %s brings over %s different fields; save the JSON as a list of records"
                .formatted(entry.line(), MAX_FIELDS));
      }
    }
    return new Cells(
        entry.line(),
        Arrays.stream(texts, 0, header.size())
            .map(text -> Objects.requireNonNullElse(text, ""))
            .toList());
  }
}
