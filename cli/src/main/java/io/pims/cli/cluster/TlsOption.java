package io.pims.cli.cluster;

import io.pims.cli.exit.WrongInputException;
import io.pims.client.ClientOptions;
import io.pims.transport.tls.Pem;
import io.pims.transport.tls.Tls;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a command reaches a running cluster that has TLS. */
public final class TlsOption {
  @Option(names = "--tls", description = "The servers have TLS.")
  private boolean on;

  @Option(
      names = "--tls-trust",
      paramLabel = "FILE",
      description = "As --tls, trusting these PEM certificates instead of the JVM's.")
  private @Nullable Path authorities;

  public boolean isOn() {
    return on || authorities != null;
  }

  /** Null without TLS. */
  public @Nullable Tls trust() {
    return authorities == null
        ? (on ? Tls.trusting(List.of()) : null)
        : read(file -> Tls.trusting(Pem.certificates(file)), authorities);
  }

  public ClientOptions applyTo(ClientOptions options) {
    return authorities == null ? options : read(options::withTrust, authorities);
  }

  /** The URL as it is, or with the scheme for TLS. */
  public String secure(String url) {
    return isOn() ? url.replaceFirst("://", "s://") : url;
  }

  private static <T> T read(Function<Path, T> reader, Path file) {
    try {
      return reader.apply(file);
    } catch (IllegalArgumentException e) {
      throw new WrongInputException("--tls-trust: " + e.getMessage());
    }
  }
}
