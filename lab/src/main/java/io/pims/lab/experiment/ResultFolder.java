package io.pims.lab.experiment;

import io.pims.lab.failure.FailureException;
import io.pims.lab.failure.WrongInputException;
import io.pims.lab.table.CsvOutput;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/**
 * An experiment's output folder: {@code results.csv}, and {@code report.html} with the same rows as
 * a table and as charts. Both are whole after every row, so an interrupted run keeps what it has.
 */
public final class ResultFolder {
  /**
   * Column {@code y} over column {@code x}, with a line for each value of column {@code series}.
   */
  public record Chart(String title, String series, String x, String y, boolean logarithmic) {}

  private final Path folder;
  private final HtmlReport report;
  private final List<String> columns;
  private final List<List<String>> rows = new ArrayList<>();

  /** Writes the empty files at once, so that a bad folder fails before any work is done. */
  public ResultFolder(
      Path folder, String title, String method, List<String> columns, List<Chart> charts) {
    this.folder = folder;
    this.columns = columns;
    report = new HtmlReport(title, method, columns, charts);
    try {
      Files.createDirectories(folder);
      write();
    } catch (IOException e) {
      throw new WrongInputException("--out must be a folder that can be written, got " + folder);
    }
  }

  public void add(List<String> row) {
    rows.add(row);
    try {
      write();
    } catch (IOException e) {
      throw new FailureException("could not write to " + folder + ": " + e.getMessage(), e);
    }
  }

  private void write() throws IOException {
    StringWriter text = new StringWriter();
    CsvOutput csv = CsvOutput.start(new PrintWriter(text), columns.toArray(String[]::new));
    rows.forEach(row -> csv.row(row.toArray(String[]::new)));
    replace("results.csv", text.toString());
    replace("report.html", report.render(rows));
  }

  private void replace(String name, String content) throws IOException {
    Path next = Files.writeString(folder.resolve(name + ".part"), content);
    Files.move(next, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
  }
}
