package io.pims.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.cli.demo.DemoCommand;
import io.pims.cli.experiment.ExperimentCommand;
import io.pims.cli.match.MatchCommand;
import io.pims.cli.registry.RegistryCommand;
import io.pims.cli.replay.ReplayCommand;
import io.pims.cli.serve.ServeCommand;
import io.pims.cli.status.StatusCommand;
import io.pims.cli.token.TokenCommand;
import io.pims.cli.watch.WatchCommand;
import io.pims.lab.failure.FailureException;
import io.pims.lab.failure.WrongInputException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. Exits with 0, with 1 for a failure, or with 2 for wrong usage or input. */
@Command(
    name = "pims",
    description = "The Predictive Interest Management Service.",
    footer = {"%nExample:", "  pims demo", "  pims replay --help"},
    mixinStandardHelpOptions = true,
    versionProvider = Pims.Version.class,
    scope = ScopeType.INHERIT,
    subcommands = {
      DemoCommand.class,
      ServeCommand.class,
      TokenCommand.class,
      StatusCommand.class,
      WatchCommand.class,
      RegistryCommand.class,
      ReplayCommand.class,
      MatchCommand.class,
      ExperimentCommand.class
    })
public final class Pims {
  private Pims() {}

  public static void main(String[] args) {
    // Not System.out, which follows the locale's encoding and hides write errors.
    PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8);
    System.exit(run(out, new PrintWriter(System.err, true, UTF_8), args));
  }

  /** Runs one command line and returns its exit code. Results go to {@code out}. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    int code =
        commandLine()
            .setOut(out)
            .setErr(err)
            .setExecutionStrategy(Pims::execute)
            .setParameterExceptionHandler((e, unused) -> reportUsage(e))
            .setExecutionExceptionHandler((e, command, unused) -> report(e, command))
            .execute(args);
    if (out.checkError() && code == ExitCode.OK) {
      err.println("pims: could not write all of the output");
      code = ExitCode.SOFTWARE;
    }
    err.flush();
    return code;
  }

  static CommandLine commandLine() {
    return new CommandLine(new Pims())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false);
  }

  private static int execute(CommandLine.ParseResult parsed) {
    try {
      return new CommandLine.RunLast().execute(parsed);
    } catch (OutOfMemoryError e) {
      List<CommandLine> commands = parsed.asCommandLineList();
      say(
          commands.get(commands.size() - 1),
          "this does not fit a heap of %d MiB; raise it with JAVA_OPTS=-Xmx..."
              .formatted(Runtime.getRuntime().maxMemory() >> 20));
      return ExitCode.SOFTWARE;
    }
  }

  private static int reportUsage(ParameterException e) {
    CommandLine command = e.getCommandLine();
    if (command.getParent() == null && command.getParseResult().originalArgs().isEmpty()) {
      command.usage(command.getErr());
      return ExitCode.USAGE;
    }
    say(command, e.getMessage());
    UnmatchedArgumentException.printSuggestions(e, command.getErr());
    command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitCode.USAGE;
  }

  /**
   * Prints an expected failure in one line. Any other exception is a bug, and keeps its stack
   * trace.
   */
  private static int report(Exception e, CommandLine command) throws Exception {
    if (!(e instanceof WrongInputException || e instanceof FailureException)) {
      throw e;
    }
    say(command, e.getMessage());
    return e instanceof WrongInputException ? ExitCode.USAGE : ExitCode.SOFTWARE;
  }

  private static void say(CommandLine command, @Nullable String message) {
    command.getErr().println(command.getCommandSpec().qualifiedName() + ": " + message);
  }

  /** Reads the version from the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Pims.class.getPackage().getImplementationVersion();
      return new String[] {"pims " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
