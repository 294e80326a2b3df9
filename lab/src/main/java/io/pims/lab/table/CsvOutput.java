package io.pims.lab.table;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;

/**
 * Writes a command's results as CSV with LF line ends, quoting only where needed. A cell that a
 * spreadsheet would run as a formula gets an apostrophe in front.
 */
public final class CsvOutput {
  private static final CSVFormat FORMAT =
      CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

  // A cell that already starts with apostrophes gets one more, so that different cells stay
  // different.
  private static final Pattern FORMULA_START =
      Pattern.compile("['\\s]*[-+=@\\uff0b\\uff0d\\uff1d\\uff20]");

  private final PrintWriter out;

  private CsvOutput(PrintWriter out) {
    this.out = out;
  }

  /** Writes the header. Flushing {@code out} is left to its owner. */
  public static CsvOutput start(PrintWriter out, String... header) {
    CsvOutput csv = new CsvOutput(out);
    csv.row(header);
    return csv;
  }

  public void row(String... cells) {
    try {
      FORMAT.printRecord(out, Arrays.stream(cells).map(CsvOutput::inert).toArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String inert(String cell) {
    return FORMULA_START.matcher(cell).lookingAt() && !NumberParser.looksNumeric(cell)
        ? "'" + cell
        : cell;
  }
}
