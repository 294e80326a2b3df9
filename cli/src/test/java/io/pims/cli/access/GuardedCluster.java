package io.pims.cli.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pims.cli.Outcome;
import io.pims.client.ClientOptions;
import io.pims.lab.cluster.TransportKind;
import io.pims.server.ChannelKind;
import io.pims.server.Server;
import io.pims.server.ServerSettings;
import io.pims.server.StartException;
import io.pims.server.net.HostAndPort;
import io.pims.testing.Certificate;
import io.pims.testing.FreePorts;
import io.pims.transport.tls.Pem;
import io.pims.transport.tls.Tls;
import java.io.IOException;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Two servers that require tokens and a cluster secret. */
final class GuardedCluster implements AutoCloseable {
  static final String TOKEN_SECRET = "token-secret-".repeat(3);
  static final String CLUSTER_SECRET = "cluster-secret-".repeat(3);

  final List<Server> servers = new ArrayList<>();
  final Path folder;

  private final ChannelKind channel;
  private final @Nullable Certificate certificate;
  private final String host;
  private final ClientOptions options;
  private final int basePort = FreePorts.block(12);

  GuardedCluster(Path folder, ChannelKind channel, @Nullable Certificate certificate)
      throws IOException, StartException {
    this.certificate = certificate;
    host = certificate == null ? "127.0.0.1" : "localhost";
    options =
        certificate == null
            ? ClientOptions.defaults()
            : ClientOptions.defaults().withTrust(certificate.cert());
    this.folder = folder;
    this.channel = channel;
    Files.writeString(folder.resolve("token.secret"), TOKEN_SECRET + "\n");
    for (int i = 0; i < 2; i++) {
      servers.add(
          Server.start(
              settings(i).tokenSecret(TOKEN_SECRET).clusterSecret(CLUSTER_SECRET).build()));
    }
    await()
        .atMost(Duration.ofSeconds(90))
        .until(() -> servers.stream().allMatch(server -> server.peers() == 1));
  }

  /** A server's settings without the secrets. Server 2 is left for a test to start. */
  ServerSettings.Builder settings(int server) {
    ServerSettings.Builder settings = ServerSettings.builder();
    if (certificate != null) {
      settings.tlsCert(certificate.cert()).tlsKey(certificate.key()).tlsTrust(certificate.cert());
    }
    return settings
        .host(host)
        .port(port(server))
        .channel(channel)
        .data(folder.resolve("s" + server))
        .join(List.of(HostAndPort.parse(address(0))));
  }

  int port(int server) {
    return basePort + 4 * server;
  }

  String address(int server) {
    return host + ":" + port(server);
  }

  String url(int server, TransportKind transport) {
    return transport.url(host, port(server)).replace("://", certificate == null ? "://" : "s://");
  }

  ClientOptions options() {
    return options;
  }

  HttpClient http() {
    return certificate == null
        ? HttpClient.newHttpClient()
        : HttpClient.newBuilder()
            .sslContext(Tls.trusting(Pem.certificates(certificate.cert())).context())
            .build();
  }

  /** Runs a command that connects to the cluster. */
  Outcome run(String... args) {
    Stream<String> trust = Stream.ofNullable(certificate).map(made -> "--tls-trust=" + made.cert());
    return Outcome.of(Stream.concat(Stream.of(args), trust).toArray(String[]::new));
  }

  /** The token that {@code pims token} prints for these flags. */
  String token(String... flags) {
    Stream<String> command =
        Stream.of("token", "--token-secret-file=" + folder.resolve("token.secret"));
    Outcome outcome = Outcome.of(Stream.concat(command, Stream.of(flags)).toArray(String[]::new));
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    return outcome.out().strip();
  }

  String tokenFlag(String... flags) throws IOException {
    return "--token-file="
        + Files.writeString(Files.createTempFile(folder, "token", ""), token(flags) + "\n");
  }

  @Override
  public void close() {
    servers.forEach(Server::close);
  }
}
