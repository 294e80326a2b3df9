package io.pims.cli.registry;

import io.pims.lab.failure.FailureException;
import io.pims.registry.Registry;
import io.pims.registry.RegistryException;
import io.pims.registry.RegistrySnapshot;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The flags and the output of {@code pims registry}. */
@Command(
    name = "registry",
    description = "Checks, salvages, backs up or restores a server's registry.",
    footer = {
      "%nExample:",
      "  pims registry salvage --data damaged saved.backup",
      "  pims registry restore --data new saved.backup"
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the field.
public final class RegistryCommand {
  private interface Action {
    RegistrySnapshot run() throws RegistryException;
  }

  @Spec private CommandSpec spec;

  @Command(
      description = "Reads all of a registry, and exits with 1 if it is damaged. Changes nothing.",
      footer = {"%nExample:", "  pims registry check --data pims-data/7400"})
  void check(@Mixin RegistryOptions registry) {
    report("The registry is sound, with %s.", registry::read);
  }

  @Command(
      description = "Writes a registry to a new file. Its server may be running.",
      footer = {"%nExample:", "  pims registry backup --data pims-data/7400 a.backup"})
  void backup(@Mixin RegistryOptions registry, @Parameters(paramLabel = "FILE") Path file) {
    report("Saved %s.", () -> written(registry.read(), file));
  }

  @Command(
      description = "Writes what is readable of a damaged embedded registry to a new backup file.",
      footer = {"%nExample:", "  pims registry salvage --data pims-data/7400 saved.backup"})
  void salvage(
      @Option(names = "--data", required = true, paramLabel = "DIR", description = "Its folder.")
          Path data,
      @Parameters(paramLabel = "FILE") Path file) {
    report(
        "Saved %s. Those next to any damage may be missing, out of date or altered.",
        () -> written(RegistrySnapshot.salvage(data), file));
  }

  @Command(
      description = "Fills a new or empty registry from a backup file. Its server must be stopped.",
      footer = {
        "%nExample:",
        "  pims registry restore --data new-folder a.backup",
        "  pims registry restore --db jdbc:mysql://db/pims?user=pims --name a a.backup"
      })
  void restore(@Mixin RegistryOptions registry, @Parameters(paramLabel = "FILE") Path file) {
    report(
        "Restored %s.",
        () -> {
          RegistrySnapshot snapshot = RegistrySnapshot.readFrom(file);
          try (Registry target = registry.open()) {
            target.restore(snapshot);
          }
          return snapshot;
        });
  }

  private static RegistrySnapshot written(RegistrySnapshot snapshot, Path file)
      throws RegistryException {
    snapshot.writeTo(file);
    return snapshot;
  }

  private void report(String sentence, Action action) {
    try {
      RegistrySnapshot snapshot = action.run();
      String counts =
          count(snapshot.objectCount(), "object")
              + " of "
              + count(snapshot.clients().size(), "client");
      spec.commandLine().getOut().println(sentence.replace("%s", counts));
    } catch (RegistryException e) {
      throw new FailureException(String.valueOf(e.getMessage()), e);
    }
  }

  private static String count(int number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
