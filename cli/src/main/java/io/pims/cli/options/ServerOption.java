package io.pims.cli.options;

import io.pims.lab.failure.FailureException;
import io.pims.server.net.HostAndPort;
import java.net.InetSocketAddress;
import picocli.CommandLine.Option;

/** The flag of the commands that look at a running cluster through one of its servers. */
@SuppressWarnings("NullAway.Init") // Picocli sets the field.
public final class ServerOption {
  @Option(
      names = "--connect",
      paramLabel = "HOST:PORT",
      converter = AddressConverter.class,
      defaultValue = "127.0.0.1:7400",
      description = "Any one server, by its --port. Default: ${DEFAULT-VALUE}.")
  private InetSocketAddress address;

  public InetSocketAddress address() {
    return address;
  }

  public FailureException unreachable(String why, Throwable cause) {
    return unreachable(address, why, cause);
  }

  public static FailureException unreachable(
      InetSocketAddress address, String why, Throwable cause) {
    return new FailureException(
        "no server at %s (%s); name one with --connect HOST:PORT"
            .formatted(HostAndPort.format(address), why),
        cause);
  }
}
