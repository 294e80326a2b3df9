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
import java.util.function.Consumer;

/**
 * An experiment's output folder: {@code results.csv}, and {@code report.html} with the same rows as
 * a table and as charts. Both are whole after every row, so an interrupted run keeps what it has.
 * An earlier run's files stay as they are until the first row, and then get a number.
 */
public final class ResultFolder {
  private static final String RESULTS = "results.csv";
  private static final String REPORT = "report.html";

  private final Path folder;
  private final HtmlReport report;
  private final Consumer<String> notes;
  private final List<List<String>> rows = new ArrayList<>();

  /** Tries the folder at once, so that a bad one fails before any work is done. */
  public ResultFolder(Path folder, HtmlReport report, Consumer<String> notes) {
    this.folder = folder;
    this.report = report;
    this.notes = notes;
    try {
      Files.delete(Files.createTempFile(Files.createDirectories(folder), RESULTS, ".part"));
    } catch (IOException e) {
      throw new WrongInputException("--out must be a folder that can be written, got " + folder);
    }
  }

  /** {@code verdict} says what all of the rows so far show. */
  public void add(List<String> row, String verdict) {
    try {
      if (rows.isEmpty()) {
        keepEarlierRun();
      }
      rows.add(row);
      StringWriter text = new StringWriter();
      CsvOutput csv =
          CsvOutput.start(new PrintWriter(text), report.columns().toArray(String[]::new));
      rows.forEach(each -> csv.row(each.toArray(String[]::new)));
      replace(RESULTS, text.toString());
      replace(REPORT, report.render(verdict, rows));
    } catch (IOException e) {
      throw new FailureException("could not write to " + folder + ": " + e.getMessage(), e);
    }
  }

  private void keepEarlierRun() throws IOException {
    int number = 1;
    while (Files.exists(numbered(RESULTS, number)) || Files.exists(numbered(REPORT, number))) {
      number++;
    }
    for (String name : List.of(RESULTS, REPORT)) {
      if (Files.exists(folder.resolve(name))) {
        Path kept = Files.move(folder.resolve(name), numbered(name, number));
        notes.accept("The earlier " + name + " is now " + kept);
      }
    }
  }

  private Path numbered(String name, int number) {
    return folder.resolve(name.replace(".", "-" + number + "."));
  }

  private void replace(String name, String content) throws IOException {
    Path next = Files.writeString(folder.resolve(name + ".part"), content);
    Files.move(next, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
  }
}
