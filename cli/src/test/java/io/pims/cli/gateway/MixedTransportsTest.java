package io.pims.cli.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.client.Move;
import io.pims.client.PimsClient;
import io.pims.client.Vector;
import io.pims.lab.cluster.TransportKind;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MixedTransportsTest extends GatewayFixture {
  @Test
  void clientsOfEveryTransportMeetInOneWorldOnTwoServers() {
    Map<String, PimsClient> owners = new HashMap<>();
    for (TransportKind transport : TransportKind.values()) {
      for (int server = 0; server < 2; server++) {
        PimsClient client =
            connect(CLUSTER.url(server, transport), DEFAULTS, new RecordingListener());
        owners.put(client.register(at(0, 5)), client);
      }
    }
    settle();
    Vector there = Vector.of(0.1, 0.2, 0.3);
    owners.forEach((id, client) -> client.move(Move.to(id, there).withState("I am " + id)));
    settle();
    owners.forEach(
        (id, client) ->
            assertThat(client.viewOf(id).values())
                .hasSize(owners.size() - 1)
                .allMatch(seen -> seen.position().equals(there))
                .allMatch(seen -> seen.stateText().equals("I am " + seen.id())));
  }
}
