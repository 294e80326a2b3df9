package io.pims.cli.options;

import io.pims.lab.cluster.ClientTls;
import java.nio.file.Path;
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

  public ClientTls get() {
    return new ClientTls(on || authorities != null, authorities);
  }
}
