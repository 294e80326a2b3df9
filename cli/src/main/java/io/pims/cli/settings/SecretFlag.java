package io.pims.cli.settings;

import java.util.Stack;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Refuses a secret given as a flag's value, since other users can read a process's arguments.
 * Without this flag, picocli would print the secret in its error, or take it for the path of {@code
 * --name-file}.
 */
public final class SecretFlag implements CommandLine.IParameterConsumer {
  @Override
  @SuppressWarnings("JdkObsolete") // Picocli's signature.
  public void consumeParameters(
      Stack<String> args, CommandLine.Model.ArgSpec flag, CommandSpec command) {
    String name = ((CommandLine.Model.OptionSpec) flag).longestName().substring(2);
    throw new CommandLine.ParameterException(
        command.commandLine(),
        "--%1$s would show a secret to everyone on this machine; use --%1$s-file or %2$s"
            .formatted(name, SettingSource.variable(name)));
  }
}
