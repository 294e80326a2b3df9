package io.pims.cli.serve;

import io.pims.lab.failure.FailureException;
import io.pims.server.Server;
import io.pims.server.ServerSettings;
import io.pims.server.StartException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Runs one server until it is told to stop. */
@Command(
    name = "serve",
    description = {
      "Runs one messaging server.",
      "What no flag gives comes from a variable, such as PIMS_ALLOW_ORIGIN for --allow-origin, and then from the --config file."
    },
    sortOptions = false,
    modelTransformer = SettingFlags.class,
    footer = {
      "%nExample:",
      "  pims serve --name a &",
      "  pims serve --name b --port 7410 --join 127.0.0.1:7400"
    })
@SuppressWarnings("NullAway.Init") // Picocli sets the field.
public final class ServeCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    System.setProperty("pims.log", "info");
    ServerSettings settings =
        Configuration.read(spec.commandLine().getParseResult(), System.getenv());
    try (ProcessSupervisor supervisor = ProcessSupervisor.install()) {
      supervisor.supervise(() -> start(settings));
    }
  }

  private static ProcessSupervisor.SupervisedServer start(ServerSettings settings) {
    try {
      Server server = Server.start(settings);
      return new ProcessSupervisor.SupervisedServer(server::awaitStop, server::close);
    } catch (StartException e) {
      throw new FailureException(String.valueOf(e.getMessage()), e);
    }
  }
}
