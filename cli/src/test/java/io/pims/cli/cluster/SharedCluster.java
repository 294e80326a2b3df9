package io.pims.cli.cluster;

import io.pims.lab.cluster.LocalCluster;
import io.pims.lab.cluster.TransportKind;
import io.pims.server.ChannelKind;
import io.pims.server.net.HostAndPort;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Two servers, started for the first test class that needs them and closed after the last. */
public final class SharedCluster implements BeforeAllCallback {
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

  /** A server's {@code HOST:PORT}. */
  public String address(int server) {
    return HostAndPort.format(cluster.addresses().get(server));
  }

  public String url(int server, TransportKind transport) {
    return cluster.url(server, transport);
  }
}
