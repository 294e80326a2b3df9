package io.pims.cli.gateway;

import io.pims.cli.cluster.SharedCluster;
import io.pims.client.ClientOptions;
import io.pims.client.Listener;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Gives each test a world of its own on the shared servers, and closes its clients. */
abstract class GatewayFixture {
  @RegisterExtension static final SharedCluster CLUSTER = new SharedCluster();

  static final ClientOptions DEFAULTS = ClientOptions.defaults();
  private static final AtomicInteger WORLDS = new AtomicInteger();

  private final String world = "world " + WORLDS.incrementAndGet();
  private final List<PimsClient> clients = new ArrayList<>();

  @AfterEach
  void closeClients() {
    clients.forEach(PimsClient::close);
  }

  /** A client that takes part in {@link #settle} until it is dismissed. */
  PimsClient connect(String url, ClientOptions options, Listener listener) {
    PimsClient client = PimsClient.connect(url, options, listener);
    clients.add(client);
    return client;
  }

  PimsClient dismiss(PimsClient client) {
    clients.remove(client);
    return client;
  }

  /** The cluster-wide barrier. */
  void settle() {
    clients.forEach(PimsClient::sync);
    clients.forEach(PimsClient::sync);
  }

  NewObject at(double x) {
    return NewObject.at(Vector.of(x, 0)).withWorld(world);
  }

  NewObject at(double x, double aura) {
    return at(x).withAura(aura);
  }
}
