package io.pims.cli;

import java.io.PrintWriter;
import java.io.StringWriter;

/** What a command line did, run in this process. */
public record Outcome(int exitCode, String out, String err) {
  public static Outcome of(String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exitCode = Pims.run(new PrintWriter(out), new PrintWriter(err), args);
    return new Outcome(exitCode, out.toString(), err.toString());
  }
}
