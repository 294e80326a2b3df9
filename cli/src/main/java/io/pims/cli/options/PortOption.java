package io.pims.cli.options;

import io.pims.lab.cluster.LocalCluster;
import io.pims.lab.failure.WrongInputException;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --port}, for the commands that start servers of their own. */
public final class PortOption {
  private static final int HIGHEST_PORT = 65_535;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description =
          "The first server's port; the map is on the next. Each server takes four, in a row. Default: free ones.")
  private @Nullable Integer port;

  /** The first port, if one was given, once it is known to leave room for that many servers. */
  public OptionalInt first(int servers) {
    if (port == null) {
      return OptionalInt.empty();
    }
    int most = HIGHEST_PORT + 1 - servers * LocalCluster.PORTS_EACH;
    if (port < 1 || port > most) {
      throw new WrongInputException("--port must be from 1 to " + most + ", got " + port);
    }
    return OptionalInt.of(port);
  }
}
