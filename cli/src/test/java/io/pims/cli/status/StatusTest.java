package io.pims.cli.status;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pims.cli.Outcome;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.Vector;
import io.pims.server.Server;
import io.pims.server.ServerSettings;
import io.pims.server.StartException;
import io.pims.server.net.HostAndPort;
import io.pims.testing.FreePorts;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatusTest {
  @TempDir Path folder;

  @Test
  void showsEachServerAndThenTheOneThatIsDown() throws StartException {
    int first = FreePorts.block(4);
    int second = FreePorts.block(4);
    try (Server a = start("a", first, List.of());
        PimsClient client = PimsClient.connect("json://127.0.0.1:" + first)) {
      NewObject object = NewObject.of(Vector.of(0, 0), 1);
      List<String> ids = client.register(List.of(object, object, object));
      try (Server b = start("b", second, List.of(HostAndPort.parse("127.0.0.1:" + first)))) {
        await().atMost(Duration.ofMinutes(1)).until(() -> a.peers() == 1 && b.peers() == 1);
        CompletableFuture<Outcome> running = CompletableFuture.supplyAsync(() -> status(second));
        await()
            .atMost(Duration.ofMinutes(1))
            .pollInterval(Duration.ofMillis(10))
            .until(
                () -> {
                  client.move(ids.get(0), Vector.of(0, 0.5));
                  return running.isDone();
                });
        Outcome up = running.join();
        assertThat(up.exitCode()).as(up.err()).isZero();
        assertThat(up.out())
            .startsWith("SERVER  ADDRESS")
            .containsPattern(
                "\na +127.0.0.1:"
                    + first
                    + " +up +up +1 +1 +3 +6 +[1-9]\\d* +0 +\\d+ +\\d+ +\\d+\\.\\d\\d\n")
            .containsPattern("\nb +127.0.0.1:" + second + " +up +up +1 +0 +0 +0 +0 ");
        assertThat(up.out().lines().map(String::length).distinct()).hasSize(1);
      }
      Outcome down = status(first);
      assertThat(down.exitCode()).isEqualTo(1);
      assertThat(down.out()).containsPattern("\n- +127.0.0.1:" + second + " +down +-");
      assertThat(down.err()).contains(second + " is down (cannot connect)");
    }
    assertThat(status(first).err())
        .startsWith("pims status: no server at 127.0.0.1:" + first)
        .hasLineCount(1);
  }

  private Server start(String name, int port, List<InetSocketAddress> join) throws StartException {
    return Server.start(
        ServerSettings.builder()
            .name(name)
            .port(port)
            .join(join)
            .data(folder.resolve(name))
            .build());
  }

  private static Outcome status(int port) {
    return Outcome.of("status", "--connect", "127.0.0.1:" + port);
  }
}
