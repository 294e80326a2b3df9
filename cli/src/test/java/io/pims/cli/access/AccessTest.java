package io.pims.cli.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.client.ClientOptions;
import io.pims.client.ConnectionException;
import io.pims.client.Listener;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.PimsException;
import io.pims.client.RefusedException;
import io.pims.client.Vector;
import io.pims.lab.cluster.TransportKind;
import io.pims.server.ChannelKind;
import io.pims.server.Server;
import io.pims.server.ServerSettings;
import io.pims.server.StartException;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.apache.qpid.protonj2.client.Client;
import org.apache.qpid.protonj2.client.ConnectionOptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Secrets without TLS, on the JMS channel. */
class AccessTest extends AccessBehaviour {
  private static final NewObject OBJECT = NewObject.of(Vector.of(0, 0), 5).withWorld("access");

  private String url;

  @BeforeAll
  void start(@TempDir Path folder) throws Exception {
    cluster = new GuardedCluster(folder, ChannelKind.JMS, null);
    url = cluster.url(0, TransportKind.TCP);
  }

  @Test
  void aSubjectsSessionsShareOneCount() {
    try (PimsClient second = connect(url, cluster.token("--subject=ada", "--objects=2"))) {
      try (PimsClient first = connect(url, cluster.token("--subject=ada", "--objects=2"))) {
        first.register(OBJECT);
        second.register(OBJECT);
        assertOutOfBounds(() -> second.register(OBJECT), "would have 3");
      }
      second.register(OBJECT);
      assertThat(second.objects()).hasSize(2);
    }
  }

  /**
   * Release 3618841 printed these for {@code pims token --valid 36500d} with this cluster's token
   * secret: one with {@code --subject=released --world=old --kind=presence --radius=5 --swept
   * --objects=2}, and one with {@code --subject=watcher --observer}.
   */
  @Test
  void theReleasesTokensGrantWhatTheyDid() throws IOException {
    String bounded =
        "eyJhbGciOiJIUzI1NiJ9.eyJhdWQiOiJwaW1zIiwic3ViIjoicmVsZWFzZWQiLCJ3b3JsZHMiOlsib2xkIl0sIm9iamVjdHMiOjIsInN3ZXB0Ijp0cnVlLCJraW5kcyI6WyJwcmVzZW5jZSJdLCJleHAiOjQ5NTE3NDM0OTIsInJhZGl1cyI6NS4wfQ.exN44Y1XjXhXy66uK7xtBj_ry1TWGUksDUJOwidK9fI";
    String observer =
        "eyJhbGciOiJIUzI1NiJ9.eyJhdWQiOiJwaW1zIiwic3ViIjoid2F0Y2hlciIsIm9ic2VydmVyIjp0cnVlLCJleHAiOjQ5NTE3NDM0OTIsIm9iamVjdHMiOjB9.ANwtuc7UlUC9EZtMSU7lCttZz0cM5eSnkn7OxnINkhA";
    NewObject object = OBJECT.withWorld("old").withSwept(true);

    try (PimsClient client = connect(url, bounded);
        PimsClient sameSubject = connect(url, cluster.token("--subject=released", "--objects=2"))) {
      client.register(object);
      assertOutOfBounds(() -> client.register(object.withWorld("new")), "is in the world");
      assertOutOfBounds(() -> client.register(object.withSenses(Map.of("radio", 1.0))), "radio");
      assertOutOfBounds(() -> client.register(object.withMargin(1)), "allows 5");
      sameSubject.register(object);
      assertOutOfBounds(() -> client.register(object), "allows 2 objects");
    }
    assertThat(subscribeByStomp(bounded)).startsWith("ERROR");
    assertThat(subscribeByStomp(observer)).contains("RECEIPT");
  }

  @Test
  void aResumeNeedsATokenThatCoversTheSession() {
    try (PimsClient owner = connect(url, cluster.token())) {
      String id = owner.register(OBJECT);
      ClientOptions resuming = cluster.options().withResume(owner.resumeSecret());
      assertRefused(
          () -> PimsClient.connect(url, resuming),
          RefusedException.Code.UNAUTHORIZED,
          "needs a token");
      for (String bound : List.of("--radius=4", "--world=other", "--kind=radio", "--objects=0")) {
        assertRefused(
            () -> PimsClient.connect(url, resuming.withToken(cluster.token(bound))),
            RefusedException.Code.UNAUTHORIZED,
            "allow");
      }
      owner.sync();
      try (PimsClient successor =
          PimsClient.connect(url, resuming.withToken(cluster.token("--radius=5")))) {
        assertThat(successor.objects()).containsExactly(id);
        assertOutOfBounds(() -> successor.register(OBJECT.withMargin(1)), "allows 5");
      }
    }
  }

  @Test
  void expiryEndsAConnectionAndOnlyAFreshTokenResumesIt() throws Exception {
    for (int seconds = 3; ; seconds *= 3) {
      try {
        outlastATokenOf(seconds);
        return;
      } catch (PimsException | JMSException e) {
        // A slow machine may not get connected before the token expires.
        if (seconds > TIMEOUT.toSeconds()) {
          throw e;
        }
      }
    }
  }

  private void outlastATokenOf(int seconds) throws Exception {
    CompletableFuture<Set<String>> lost = new CompletableFuture<>();
    CompletableFuture<ConnectionException> ended = new CompletableFuture<>();
    CompletableFuture<JMSException> unsubscribed = new CompletableFuture<>();
    Listener listener =
        new Listener() {
          @Override
          public void onReconnect(Set<String> lostObjects) {
            lost.complete(lostObjects);
          }

          @Override
          public void onClose(ConnectionException cause) {
            ended.complete(cause);
          }
        };
    ClientOptions options = cluster.options().withLinger(TIMEOUT);
    try (ActiveMQConnectionFactory topics = topics()) {
      String lasting = cluster.token();
      String brief = cluster.token("--valid=" + seconds + "s", "--observer", "--objects=1");
      AtomicReference<String> next = new AtomicReference<>(brief);
      try (PimsClient renewing =
              PimsClient.connect(
                  url, options.withTokenSource(() -> next.getAndSet(lasting)), listener);
          PimsClient stale = PimsClient.connect(url, options.withToken(brief), listener);
          Connection subscriber = topics.createConnection("", brief)) {
        subscriber.setExceptionListener(unsubscribed::complete);
        String id = renewing.register(OBJECT);

        assertThat(lost).succeedsWithin(TIMEOUT).isEqualTo(Set.of());
        assertThat(renewing.objects()).containsExactly(id);
        assertThat(ended.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS))
            .hasMessageContaining("the token expired");
        assertThat(stale.isConnected()).isFalse();
        assertThat(unsubscribed).succeedsWithin(TIMEOUT);
      }
    }
  }

  @Test
  void stompAndAmqpNeedAnObserverToo() throws Exception {
    assertThat(subscribeByStomp(cluster.token("--observer"))).contains("RECEIPT");
    assertThat(subscribeByStomp(cluster.token())).startsWith("ERROR");
    try (Client amqp = Client.create()) {
      int port = cluster.port(0) + 3;
      var observer = new ConnectionOptions().user("any").password(cluster.token("--observer"));
      amqp.connect("127.0.0.1", port, observer).openReceiver("pims.positions").openFuture().get();
      for (var stranger :
          List.of(observer.clone().password(cluster.token()), new ConnectionOptions())) {
        assertThatThrownBy(
                () ->
                    amqp.connect("127.0.0.1", port, stranger)
                        .openReceiver("pims.positions")
                        .openFuture()
                        .get())
            .hasMessageMatching("(?is).*(auth|valid|secur).*");
      }
    }
  }

  @Test
  void theBrokerTakesNoServerWithoutTheSecret() {
    try (ActiveMQConnectionFactory topics = topics()) {
      for (String password :
          List.of("cluster.v1", GuardedCluster.CLUSTER_SECRET, cluster.token("--observer"))) {
        assertThatThrownBy(() -> topics.createConnection("pims-server", password))
            .hasMessageContaining("validate");
      }
    }
  }

  @Test
  void aServerWithoutTheSecretIsRefusedAndToldWhy() throws StartException {
    for (ServerSettings.Builder settings :
        List.of(cluster.settings(2), cluster.settings(2).clusterSecret("x".repeat(32)))) {
      try (Server stranger = Server.start(settings.build())) {
        assertThat(stranger.awaitStop().orElseThrow()).contains("cannot join", "cluster-secret");
      }
    }
    assertThat(cluster.servers.get(0).metrics())
        .containsPattern("cluster_proofs_refused_total [1-9]");
  }

  private ActiveMQConnectionFactory topics() {
    return new ActiveMQConnectionFactory(
        "tcp://127.0.0.1:" + (cluster.port(0) + 3) + "?useTopologyForLoadBalancing=false");
  }

  /** Returns the broker's frame that refuses or confirms the subscription. */
  private String subscribeByStomp(String token) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), cluster.port(0) + 3);
        Scanner frames = new Scanner(socket.getInputStream(), UTF_8).useDelimiter("\0")) {
      OutputStream out = socket.getOutputStream();
      out.write(
          ("CONNECT\naccept-version:1.2\nhost:pims\nlogin:any\npasscode:" + token + "\n\n\0")
              .getBytes(UTF_8));
      String answer = frames.next();
      if (!answer.startsWith("CONNECTED")) {
        return answer;
      }
      out.write("SUBSCRIBE\nid:1\nreceipt:1\ndestination:pims.positions\n\n\0".getBytes(UTF_8));
      return frames.next();
    }
  }
}
