package io.pims.cli.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pims.client.Listener;
import io.pims.client.PimsClient;
import io.pims.client.Vector;
import io.pims.lab.cluster.TransportKind;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

/** The examples in the manual are files, and they run. */
class ExamplesTest extends GatewayFixture {
  @Test
  void theJavaClientsExample() throws IOException, InterruptedException {
    assertThat(run("Meet.java", "java-client.md", CLUSTER.url(1, TransportKind.TCP)))
        .isEqualTo("I see ball");
  }

  @Test
  void theTopicsExample() throws Exception {
    String url = CLUSTER.url(0, TransportKind.JSON);
    PimsClient client = connect(url, DEFAULTS, new Listener() {});
    String ship = client.register(at(500, 1).withType("ship"));
    String broker =
        "tcp://127.0.0.1:" + (URI.create(CLUSTER.url(1, TransportKind.JSON)).getPort() + 3);
    var output = new FutureTask<>(() -> run("Watch.java", "topics.md", broker));
    new Thread(output).start();
    await()
        .atMost(Duration.ofMinutes(2))
        .until(
            () -> {
              for (double x : new double[] {500, 50}) {
                client.move(ship, Vector.of(x, 0));
                client.sync();
              }
              return output.isDone();
            });
    assertThat(output.get()).isEqualTo("{\"op\":\"update\",\"id\":\"%s\",\"pos\":[50,0,0]}", ship);
  }

  @Test
  void theBinaryProtocolsExample() throws IOException, InterruptedException {
    URI server = URI.create(CLUSTER.url(1, TransportKind.TCP));
    assertThat(run("Frames.java", "binary-protocol.md", server.getHost(), "" + server.getPort()))
        .isEqualTo("I see ball");
  }

  @Test
  void theUdpExample() throws IOException, InterruptedException {
    assertThat(run("Glide.java", "udp.md", CLUSTER.url(1, TransportKind.UDP)))
        .isEqualTo("The glider is at 100.0");
  }

  private static String run(String file, String page, String... arguments)
      throws IOException, InterruptedException {
    Path example = Path.of("..", "client-api", "examples", file);
    assertThat(Path.of("..", "docs", page)).content(UTF_8).contains(Files.readString(example));
    ProgramRun program =
        ProgramRun.runJava(System.getProperty("java.class.path"), example, arguments);
    assertThat(program.status()).as(program.output()).isZero();
    return program.output();
  }
}
