package io.pims.cli.fault;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pims.client.ClientOptions;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.Vector;
import io.pims.server.ChannelKind;
import io.pims.testing.ChildJvm;
import io.pims.testing.Relay;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Two processes with registries of their own, under load, with relays between them. */
@ParameterizedClass
@EnumSource(ChannelKind.class)
class LinkFaultTest {
  private static ChildCluster servers;
  private static WanderingClients crowd;

  @Parameter ChannelKind channel;

  @BeforeParameterizedClassInvocation
  static void start(ChannelKind channel, @TempDir Path folder) throws IOException {
    servers = new ChildCluster(folder, 2, server -> List.of("--channel", channel.name()));
    crowd = new WanderingClients();
    servers.interposeRelays();
    servers.startAll();
    for (int i = 0; i < 24; i++) {
      crowd.join(servers.urls(i % 2), ClientOptions.defaults());
    }
  }

  @AfterParameterizedClassInvocation
  static void stop() throws IOException {
    crowd.close();
    servers.close();
  }

  @AfterEach
  void everythingIsExactAgain() {
    servers.awaitFormed();
    crowd.awaitConnected();
    crowd.assertExact();
    assertThat(crowd.seesAcrossServers()).isTrue();
  }

  @ParameterizedTest(name = "both ways: {0}")
  @ValueSource(booleans = {true, false})
  void eachSideGoesOnWhileTheLinkIsCut(boolean bothWays) {
    List<Relay> relays = new ArrayList<>(servers.relaysTo(0));
    relays.addAll(bothWays ? servers.relaysTo(1) : List.of());
    relays.forEach(Relay::cut);
    try {
      await().atMost(ChildCluster.TIMEOUT).until(() -> !crowd.seesAcrossServers());
      for (int server = 0; server < 2; server++) {
        assertServes(server);
      }
    } finally {
      relays.forEach(Relay::heal);
    }
  }

  @Test
  void aStoppedProcessIsLostAndComesBack() throws IOException {
    ChildJvm.signal(servers.process(1), "STOP");
    try {
      servers.awaitPeers(0, 0);
      assertServes(0);
    } finally {
      ChildJvm.signal(servers.process(1), "CONT");
    }
  }

  @Test
  void aKilledServerComesBackWithItsClientsObjects() throws IOException {
    int reconnectsBefore = crowd.reconnects.get();
    servers.kill(1);
    servers.awaitPeers(0, 0);
    servers.launch(1);
    await()
        .atMost(ChildCluster.TIMEOUT)
        .until(() -> crowd.reconnects.get() >= reconnectsBefore + 12);
  }

  private static void assertServes(int server) {
    try (PimsClient client = PimsClient.connect(servers.urls(server))) {
      NewObject ball = NewObject.of(Vector.of(0, 0), 1).withWorld("alone " + server);
      List<String> ids = client.register(List.of(ball, ball));
      client.sync();
      assertThat(client.viewOf(ids.get(0))).containsOnlyKeys(ids.get(1));
    }
  }
}
