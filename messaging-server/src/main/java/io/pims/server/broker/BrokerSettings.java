package io.pims.server.broker;

import io.pims.transport.tls.Tls;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.api.core.TransportConfiguration;
import org.apache.activemq.artemis.api.core.client.ActiveMQClient;
import org.apache.activemq.artemis.api.core.client.ServerLocator;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyAcceptorFactory;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyConnectorFactory;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.jspecify.annotations.Nullable;

/** Where the broker and its links depart from Artemis's defaults, and why. */
final class BrokerSettings {
  static final String ACCEPTOR = "tcp";

  private static final Duration CALL_TIMEOUT = Duration.ofSeconds(3);
  private static final Duration PING_PERIOD = Duration.ofSeconds(1);
  private static final Duration SILENCE_LIMIT = Duration.ofSeconds(5);
  private static final int LINK_WINDOW_BYTES = 4 << 20;

  private BrokerSettings() {}

  static Configuration of(int port, Path folder, String serverPassword) {
    var config = new ConfigurationImpl();
    config.setBrokerInstance(folder.toFile());
    return config
        .setName("pims-" + port)
        .setPersistenceEnabled(false)
        .setJournalType(JournalType.NIO)
        .setClusterUser(BrokerSecurity.SERVER_USER)
        .setClusterPassword(serverPassword)
        // Each subscription is to one topic, so that the security check and publishers know which.
        .setWildcardRoutingEnabled(false)
        .setJMXManagementEnabled(false)
        .setCriticalAnalyzer(false)
        .setMessageExpiryScanPeriod(-1)
        .setMaxDiskUsage(-1)
        // Each queue is bounded alone, so that a full one costs the others nothing.
        .setGlobalMaxSize(-1)
        // Nothing is ever sent twice, so there are no duplicates to remember.
        .setIDCacheSize(0)
        .addAcceptorConfiguration(acceptor())
        .addAddressSetting("#", addresses());
  }

  /** A locator never reconnects by default, so a link's stale messages can't reach a later run. */
  static ServerLocator link(InetSocketAddress address, @Nullable Tls tls) {
    // A certificate is checked against the name.
    String host =
        address.isUnresolved() || tls != null
            ? address.getHostString()
            : address.getAddress().getHostAddress();
    Map<String, Object> params = new HashMap<>(BrokerTls.parameters(tls));
    params.putAll(Map.of("host", host, "port", address.getPort(), "remotingThreads", 1));
    params.put("connect-timeout-millis", CALL_TIMEOUT.toMillis());
    return ActiveMQClient.createServerLocatorWithoutHA(
            new TransportConfiguration(NettyConnectorFactory.class.getName(), params))
        .setUseTopologyForLoadBalancing(false)
        .setCallTimeout(CALL_TIMEOUT.toMillis())
        .setClientFailureCheckPeriod(PING_PERIOD.toMillis())
        .setConnectionTTL(SILENCE_LIMIT.toMillis())
        .setConsumerWindowSize(LINK_WINDOW_BYTES)
        // Announcements never wait for credit, and a long selector is no "large" message.
        .setProducerWindowSize(-1)
        .setMinLargeMessageSize(Integer.MAX_VALUE);
  }

  private static TransportConfiguration acceptor() {
    Map<String, Object> params = new HashMap<>();
    params.put("protocols", "CORE,STOMP,AMQP");
    // With this, Artemis binds no port, and serves the connections that BrokerPort hands it.
    params.put("httpUpgradeEnabled", true);
    params.put("remotingThreads", 1);
    params.put("quietPeriod", 0);
    // FrameGuard applies and counts the limit on a frame.
    params.put("coreMaxFrameSize", Integer.MAX_VALUE);
    // FrameGuard takes a small AMQP transfer for a whole message, so few may add up to one.
    params.put("maxTransfersPerDelivery", 16);
    return new TransportConfiguration(NettyAcceptorFactory.class.getName(), params, ACCEPTOR);
  }

  private static AddressSettings addresses() {
    // Nothing subscribes to these two, but without them each subscription logs two warnings.
    return new AddressSettings()
        .setDeadLetterAddress(SimpleString.of("undeliverable"))
        .setExpiryAddress(SimpleString.of("expired"))
        .setAutoCreateQueues(false)
        // A topic that nobody subscribed to is deleted too, once its creator has had time to
        // subscribe.
        .setAutoDeleteAddressesSkipUsageCheck(true)
        .setAutoDeleteAddressesDelay(Duration.ofMinutes(1).toMillis());
  }
}
