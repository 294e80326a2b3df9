package io.pims.cli.gateway;

import io.pims.cli.cluster.LocalCluster;
import io.pims.cli.cluster.TransportKind;
import io.pims.server.ChannelKind;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Two servers, started for the first test class that needs them and closed after the last. */
final class SharedCluster implements BeforeAllCallback {
  private LocalCluster cluster;

  @Override
  public void beforeAll(ExtensionContext context) {
    cluster =
        context
            .getRoot()
            .getStore(ExtensionContext.Namespace.GLOBAL)
            .getOrComputeIfAbsent(
                SharedCluster.class,
                key -> LocalCluster.start(2, ChannelKind.JMS),
                LocalCluster.class);
  }

  String url(int server, TransportKind transport) {
    return cluster.url(server, transport);
  }
}
