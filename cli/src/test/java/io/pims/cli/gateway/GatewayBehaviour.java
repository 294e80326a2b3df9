package io.pims.cli.gateway;

import io.pims.client.ClientOptions;
import io.pims.client.Listener;
import io.pims.client.PimsClient;
import io.pims.lab.cluster.TransportKind;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The one suite for every gateway: each subclass runs once for each {@link TransportKind}, with a
 * watcher on one server and an owner on the other.
 */
@ParameterizedClass
@EnumSource(TransportKind.class)
abstract class GatewayBehaviour extends GatewayFixture {
  @Parameter TransportKind transport;

  final RecordingListener watcherHeard = new RecordingListener();
  final RecordingListener ownerHeard = new RecordingListener();
  PimsClient watcher;
  PimsClient owner;

  @BeforeEach
  void connectBoth() {
    watcher = connect(0, DEFAULTS, watcherHeard);
    owner = connect(1, DEFAULTS, ownerHeard);
  }

  PimsClient connect(int server, ClientOptions options, Listener listener) {
    return connect(CLUSTER.url(server, transport), options, listener);
  }

  /** What the watcher has heard since the last call, once everything has arrived. */
  List<String> watcherDeliveries() {
    settle();
    return watcherHeard.take();
  }
}
