package io.pims.lab.cluster;

import io.pims.client.ClientOptions;
import io.pims.lab.failure.WrongInputException;
import io.pims.server.net.HostAndPort;
import io.pims.transport.tls.Pem;
import io.pims.transport.tls.Tls;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Whether clients reach a cluster over TLS.
 *
 * @param authorities a PEM file of the certificates to trust; null for the JVM's
 */
public record ClientTls(boolean isOn, @Nullable Path authorities) {
  public static final ClientTls OFF = new ClientTls(false, null);

  /** The certificates to trust; null without TLS. */
  public @Nullable Tls trust() {
    return authorities == null
        ? (isOn ? Tls.trusting(List.of()) : null)
        : read(file -> Tls.trusting(Pem.certificates(file)), authorities);
  }

  public ClientOptions applyTo(ClientOptions options) {
    return authorities == null ? options : read(options::withTrust, authorities);
  }

  /** The URL, with its scheme's TLS form if TLS is on. */
  public String secure(String url) {
    return isOn ? url.replaceFirst("://", "s://") : url;
  }

  /** The URL of a page on the HTTP port of the server with that first port. */
  public String httpUrl(InetSocketAddress server, String path) {
    return secure("http://" + HostAndPort.format(HostAndPort.above(server, 1)) + path);
  }

  private static <T> T read(Function<Path, T> reader, Path file) {
    try {
      return reader.apply(file);
    } catch (IllegalArgumentException e) {
      throw new WrongInputException("--tls-trust: " + e.getMessage());
    }
  }
}
