package io.pims.cli.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pims.cli.Outcome;
import io.pims.client.ClientOptions;
import io.pims.client.ConnectionException;
import io.pims.client.Event;
import io.pims.client.Listener;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.Qos;
import io.pims.client.Vector;
import io.pims.lab.cluster.SyncBarrier;
import io.pims.lab.cluster.TransportKind;
import io.pims.server.ChannelKind;
import io.pims.server.Server;
import io.pims.server.ServerSettings;
import io.pims.server.StartException;
import io.pims.server.net.HostAndPort;
import io.pims.testing.Certificate;
import io.pims.transport.tls.Pem;
import io.pims.transport.tls.Tls;
import java.io.IOException;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Secrets and TLS, on the CORBA channel. The topics still cross the brokers' links. */
class TlsTest extends AccessBehaviour {
  private Certificate certificate;

  @BeforeAll
  void start(@TempDir Path folder) throws Exception {
    certificate = Certificate.make(folder);
    cluster = new GuardedCluster(folder, ChannelKind.CORBA, certificate);
  }

  @ParameterizedTest
  @EnumSource(TransportKind.class)
  void aClientAcceptsOnlyATrustedCertificateForTheNameThatItUsed(TransportKind transport) {
    String url = cluster.url(0, transport);
    String token = cluster.token();
    try (PimsClient byName = connect(url, token)) {
      assertThatThrownBy(() -> connect(url.replace("localhost", "127.0.0.1"), token))
          .isInstanceOf(ConnectionException.class)
          .hasMessageContaining("subject alternative name");
      assertThatThrownBy(() -> PimsClient.connect(url, ClientOptions.defaults().withToken(token)))
          .isInstanceOf(ConnectionException.class)
          .hasMessageContaining("certification path");
      assertThatThrownBy(() -> connect(url.replace("s://", "://"), token))
          .isInstanceOf(ConnectionException.class);
      byName.sync();
    }
  }

  @ParameterizedTest
  @EnumSource(TransportKind.class)
  void messagesOfManyRecordsArriveWholeAndUnasked(TransportKind transport) {
    Queue<Event> heard = new ConcurrentLinkedQueue<>();
    Listener listener =
        new Listener() {
          @Override
          public void onEvent(String observer, Event event) {
            heard.add(event);
          }
        };
    byte[] data = new byte[60_000];
    new Random(1).nextBytes(data);
    NewObject object = NewObject.of(Vector.of(0, 0), 1).withWorld("large " + transport);
    try (PimsClient sender = connect(cluster.url(0, transport), cluster.token());
        PimsClient hearer =
            PimsClient.connect(
                cluster.url(1, transport),
                cluster.options().withToken(cluster.token()),
                listener)) {
      String id = sender.register(object);
      hearer.register(object);
      SyncBarrier.pass(List.of(sender, hearer));
      for (int i = 0; i < 20; i++) {
        sender.send(id, "presence", data, Qos.RELIABLE);
      }
      await().atMost(TIMEOUT).until(() -> heard.size() == 20);
      assertThat(heard).allMatch(event -> Arrays.equals(event.data(), data));
    }
  }

  @Test
  void theJdksOwnSocketsShakeHandsOnAllFourPorts() throws IOException {
    Tls trust = Tls.trusting(Pem.certificates(certificate.cert()));
    for (int port = cluster.port(0); port < cluster.port(1); port++) {
      try (SSLSocket socket =
          (SSLSocket) trust.context().getSocketFactory().createSocket("localhost", port)) {
        socket.startHandshake();
        assertThat(socket.getSession().getProtocol()).isEqualTo("TLSv1.3");
      }
    }
  }

  @Test
  void theCommandsVerifyTheNameToo() throws IOException {
    String byAddress = "--connect=127.0.0.1:" + cluster.port(0);
    assertThat(cluster.run("status", byAddress).err()).contains("subject alternative name");
    assertThat(cluster.run("watch", byAddress, cluster.tokenFlag("--observer")).err())
        .contains("cannot connect to its topics");
  }

  @Test
  void aServerIntroducesItselfOnlyToTheNameInTheCertificate() throws StartException {
    ServerSettings.Builder settings =
        cluster
            .settings(2)
            .clusterSecret(GuardedCluster.CLUSTER_SECRET)
            .join(List.of(HostAndPort.parse("127.0.0.1:" + cluster.port(1))));
    double before = failedHandshakes();
    try (Server joining = Server.start(settings.build())) {
      await().atMost(TIMEOUT).until(() -> failedHandshakes() >= before + 3);
      assertThat(joining.peers()).isZero();
    }
  }

  @Test
  void badTlsSettingsStopTheStart() throws Exception {
    byte[] another = KeyPairGenerator.getInstance("EC").generateKeyPair().getPrivate().getEncoded();
    Path wrongKey = Certificate.write(cluster.folder.resolve("other.pem"), "PRIVATE KEY", another);
    String cert = "--tls-cert=" + certificate.cert();
    assertThat(Outcome.of("serve", cert).err()).contains("tls-cert and tls-key", "from --tls-cert");
    assertThat(Outcome.of("serve", "--tls-trust=" + certificate.cert()).err())
        .contains("tls-trust needs");
    assertThat(Outcome.of("serve", cert, "--tls-key=" + wrongKey).err()).contains("is not the key");
    assertThat(Outcome.of("serve", cert, "--tls-key=" + certificate.cert()).err())
        .contains("bad tls-key from --tls-key: the file has no -----BEGIN PRIVATE KEY");
  }

  private double failedHandshakes() {
    Matcher line =
        Pattern.compile("(?m)^pims_tls_handshakes_failed_total (.*)")
            .matcher(cluster.servers.get(1).metrics());
    assertThat(line.find()).isTrue();
    return Double.parseDouble(line.group(1));
  }
}
