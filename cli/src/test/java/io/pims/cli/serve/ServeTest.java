package io.pims.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pims.cli.Outcome;
import io.pims.cli.Pims;
import io.pims.client.ClientOptions;
import io.pims.client.ConnectionException;
import io.pims.client.Listener;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.Vector;
import io.pims.testing.ChildJvm;
import io.pims.testing.FreePorts;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServeTest {
  @TempDir Path folder;

  @Test
  void sigtermStopsItCleanlyAndARestartHasTheObjects() throws Exception {
    int port = FreePorts.block(4);
    String secret;
    String id;
    Process first = serve(port);
    try (PimsClient client = connect(port, ClientOptions.defaults())) {
      id = client.register(NewObject.of(Vector.of(1, 2), 3).withPersistent(true));
      secret = client.resumeSecret();
      first.destroy();
      assertThat(first.waitFor()).isZero();
    } finally {
      first.destroyForcibly().waitFor();
    }
    Process second = serve(port);
    try (PimsClient client = connect(port, ClientOptions.defaults().withResume(secret))) {
      assertThat(client.objects()).containsExactly(id);
    } finally {
      second.destroyForcibly().waitFor();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--ta 30s | ta (30s) must be shorter than ft (20s)",
        "--tick fast | --tick",
        "--port 70000 | port must be from 1 to",
        "--join nowhere | --join",
        "--channel pigeon | --channel",
        "--host 0.0.0.0 | host must be one address",
        "--limit colours=3 | limit must be one of",
      })
  void aBadSettingIsNamed(String flags, String message) {
    Outcome outcome = Outcome.of(("serve " + flags).split(" ", -1));
    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err()).contains(message).doesNotContain("\tat ");
  }

  @Test
  void aPortInUseIsNamed() throws IOException {
    int port = FreePorts.block(4);
    try (ServerSocket taken = new ServerSocket(port + 2, 1, InetAddress.getLoopbackAddress())) {
      Outcome outcome = Outcome.of("serve", "--port", "" + port, "--data", folder.toString());
      assertThat(outcome.exitCode()).isEqualTo(1);
      assertThat(outcome.err()).contains("cannot listen on 127.0.0.1:" + taken.getLocalPort());
    }
  }

  private Process serve(int port) throws IOException {
    return ChildJvm.start(Pims.class, "serve", "--port", "" + port, "--data", folder.toString());
  }

  private static PimsClient connect(int port, ClientOptions options) {
    return await()
        .atMost(Duration.ofSeconds(90))
        .ignoreException(ConnectionException.class)
        .until(
            () -> PimsClient.connect("json://127.0.0.1:" + port, options, new Listener() {}),
            client -> true);
  }
}
