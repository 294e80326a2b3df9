package io.pims.cli.table;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import org.apache.commons.csv.CSVFormat;

/** Writes a command's results as CSV with LF line ends, quoting only where needed. */
public final class CsvOutput {
  private static final CSVFormat FORMAT =
      CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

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
      FORMAT.printRecord(out, (Object[]) cells);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
