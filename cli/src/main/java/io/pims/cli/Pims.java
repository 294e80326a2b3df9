package io.pims.cli;

import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point. Exits with 0, with 1 for a failure, or with 2 for wrong usage or input. */
@Command(
    name = "pims",
    description = "The Predictive Interest Management Service.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT)
public final class Pims {
  private Pims() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new Pims()).execute(args));
  }
}
