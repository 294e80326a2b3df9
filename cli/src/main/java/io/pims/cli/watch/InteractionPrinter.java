package io.pims.cli.watch;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.pims.lab.failure.FailureException;
import io.pims.lab.table.CsvOutput;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes the messages of the interactions topic as CSV, each with the time that it came. */
final class InteractionPrinter {
  private static final List<String> PROPERTIES =
      List.of("op", "world", "observer", "id", "name", "type", "x", "y", "z");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX", Locale.ROOT)
          .withZone(ZoneOffset.UTC);
  // Any client can choose a name, which must not be able to drive the watcher's terminal.
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");
  private static final ObjectMapper JSON = new ObjectMapper();

  private final CsvOutput csv;

  InteractionPrinter(PrintWriter out) {
    csv = CsvOutput.start(out, between("time", PROPERTIES, "reason"));
  }

  void add(Message message) throws JMSException {
    List<String> values = new ArrayList<>();
    for (String property : PROPERTIES) {
      String value = Objects.requireNonNullElse(message.getStringProperty(property), "");
      values.add(CONTROL.matcher(value).replaceAll("\ufffd"));
    }
    csv.row(between(TIME.format(Instant.now()), values, reasonIn(message.getBody(String.class))));
  }

  private static String reasonIn(String delivery) {
    try {
      return JSON.readTree(delivery).path("reason").asText();
    } catch (IOException e) {
      throw new FailureException("the server sent something other than JSON", e);
    }
  }

  private static String[] between(String first, List<String> middle, String last) {
    return Stream.of(List.of(first), middle, List.of(last))
        .flatMap(List::stream)
        .toArray(String[]::new);
  }
}
