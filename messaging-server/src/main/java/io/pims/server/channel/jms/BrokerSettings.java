package io.pims.server.channel.jms;

import io.pims.transport.tls.Tls;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.api.core.TransportConfiguration;
import org.apache.activemq.artemis.core.config.ClusterConnectionConfiguration;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.remoting.impl.invm.InVMAcceptorFactory;
import org.apache.activemq.artemis.core.remoting.impl.invm.InVMConnectorFactory;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyAcceptorFactory;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyConnectorFactory;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.server.cluster.impl.MessageLoadBalancingType;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.jspecify.annotations.Nullable;

/** Where the broker departs from Artemis's defaults, and why. */
final class BrokerSettings {
  static final String TCP = "tcp";
  static final Duration CALL_TIMEOUT = Duration.ofSeconds(3);

  /** Artemis streams a "large" message through a file; no message of ours is to count as one. */
  static final int NEVER_LARGE = Integer.MAX_VALUE;

  private static final String IN_VM = "in-vm";
  private static final Duration PING_PERIOD = Duration.ofSeconds(1);
  private static final Duration SILENCE_LIMIT = Duration.ofSeconds(5);
  private static final int BRIDGE_WINDOW_BYTES = 4 << 20;

  /** Above any message that the sendQueue takes. At Artemis's own 128 KiB, a bridge would stall. */
  private static final int MOST_FRAME_BYTES = 33 << 20;

  private BrokerSettings() {}

  static Configuration of(
      InetSocketAddress address,
      int inVmId,
      Path folder,
      String clusterPassword,
      @Nullable Tls tls) {
    var config = new ConfigurationImpl();
    config.setBrokerInstance(folder.toFile());
    return config
        .setName("pims-" + address.getPort())
        .setPersistenceEnabled(false)
        .setJournalType(JournalType.NIO)
        .setClusterUser(Access.SERVER_USER)
        .setClusterPassword(clusterPassword)
        // Each subscription is to one topic, so that Access and the publishers know which.
        .setWildcardRoutingEnabled(false)
        .setJMXManagementEnabled(false)
        .setCriticalAnalyzer(false)
        .setMessageExpiryScanPeriod(-1)
        .setMaxDiskUsage(-1)
        // QueueLimit bounds each queue alone, so that a full one costs the others nothing.
        .setGlobalMaxSize(-1)
        // Nothing is ever sent twice, so there are no duplicates to remember.
        .setIDCacheSize(0)
        .addAcceptorConfiguration(tcpAcceptor(address, tls))
        .addAcceptorConfiguration(
            new TransportConfiguration(InVMAcceptorFactory.class.getName(), inVm(inVmId), IN_VM))
        .addConnectorConfiguration(TCP, tcpConnector(address, tls))
        .addConnectorConfiguration(IN_VM, inVmConnector(inVmId))
        .addClusterConfiguration(cluster())
        .addAddressSetting("#", addresses());
  }

  static TransportConfiguration tcpConnector(InetSocketAddress address, @Nullable Tls tls) {
    Map<String, Object> params = tcp(address, tls);
    params.put("connect-timeout-millis", CALL_TIMEOUT.toMillis());
    return new TransportConfiguration(NettyConnectorFactory.class.getName(), params, TCP);
  }

  private static TransportConfiguration inVmConnector(int inVmId) {
    return new TransportConfiguration(InVMConnectorFactory.class.getName(), inVm(inVmId), IN_VM);
  }

  private static TransportConfiguration tcpAcceptor(InetSocketAddress address, @Nullable Tls tls) {
    Map<String, Object> params = tcp(address, tls);
    params.put("protocols", "CORE,STOMP,AMQP");
    params.put("quietPeriod", 0);
    params.put("coreMaxFrameSize", MOST_FRAME_BYTES);
    return new TransportConfiguration(NettyAcceptorFactory.class.getName(), params, TCP);
  }

  private static Map<String, Object> tcp(InetSocketAddress address, @Nullable Tls tls) {
    // A certificate is checked against the name.
    String host =
        address.isUnresolved() || tls != null
            ? address.getHostString()
            : address.getAddress().getHostAddress();
    Map<String, Object> params = new HashMap<>(BrokerTls.parameters(tls));
    params.putAll(Map.of("host", host, "port", address.getPort(), "remotingThreads", 1));
    return params;
  }

  private static Map<String, Object> inVm(int id) {
    return new HashMap<>(Map.of("serverId", id, "directDeliver", true));
  }

  private static ClusterConnectionConfiguration cluster() {
    return new ClusterConnectionConfiguration()
        .setName("pims")
        .setConnectorName(TCP)
        // With an empty list a broker forwards nothing, and members are not known yet: list itself.
        .setStaticConnectors(List.of(IN_VM))
        .setMessageLoadBalancingType(MessageLoadBalancingType.ON_DEMAND)
        .setMaxHops(1)
        // Without this a bridge waits for an answer to each message.
        .setDuplicateDetection(true)
        .setProducerWindowSize(BRIDGE_WINDOW_BYTES)
        .setMinLargeMessageSize(NEVER_LARGE)
        .setClientFailureCheckPeriod(PING_PERIOD.toMillis())
        .setConnectionTTL(SILENCE_LIMIT.toMillis())
        .setCallTimeout(CALL_TIMEOUT.toMillis())
        // BrokerLink replaces a broken bridge. One that reconnected by itself would hand its stale
        // messages to whichever broker has the port by then.
        // With 0, one that can't connect removes itself, and holds up all the others for 10 s.
        .setInitialConnectAttempts(1)
        .setReconnectAttempts(0)
        .setRetryInterval(Duration.ofDays(1).toMillis())
        .setMaxRetryInterval(Duration.ofDays(1).toMillis())
        .setTopologyScannerAttempts(0);
  }

  private static AddressSettings addresses() {
    // Nothing subscribes to these two, but without them each subscription logs two warnings.
    return new AddressSettings()
        .setDeadLetterAddress(SimpleString.of("undeliverable"))
        .setExpiryAddress(SimpleString.of("expired"))
        .setAutoCreateQueues(false)
        // A topic that was only asked for goes too, once its subscriber has had time to subscribe.
        .setAutoDeleteAddressesSkipUsageCheck(true)
        .setAutoDeleteAddressesDelay(Duration.ofMinutes(1).toMillis());
  }
}
