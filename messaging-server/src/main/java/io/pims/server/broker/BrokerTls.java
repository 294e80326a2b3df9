package io.pims.server.broker;

import io.pims.transport.tls.Tls;
import java.util.Map;
import java.util.UUID;
import java.util.WeakHashMap;
import javax.net.ssl.SSLContext;
import org.apache.activemq.artemis.core.remoting.impl.ssl.DefaultSSLContextFactory;
import org.apache.activemq.artemis.spi.core.remoting.ssl.SSLContextConfig;
import org.jspecify.annotations.Nullable;

/**
 * Gives Artemis's clients our TLS contexts, by name, where they would want key stores in files.
 * Artemis finds this class as a service, and it extends the default to leave other clients alone.
 */
public final class BrokerTls extends DefaultSSLContextFactory {
  private static final String NAME = "sslContext";

  /** A name lasts as long as its {@link Tls} is in use. */
  private static final Map<Tls, String> NAMES = new WeakHashMap<>();

  /** What a connector needs for TLS. Connectors verify host names by default. */
  public static Map<String, Object> parameters(@Nullable Tls tls) {
    if (tls == null) {
      return Map.of();
    }
    synchronized (NAMES) {
      return Map.of(
          "sslEnabled",
          true,
          NAME,
          NAMES.computeIfAbsent(tls, unnamed -> "pims-" + UUID.randomUUID()));
    }
  }

  @Override
  public SSLContext getSSLContext(SSLContextConfig config, Map<String, Object> parameters)
      throws Exception {
    synchronized (NAMES) {
      for (Map.Entry<Tls, String> named : NAMES.entrySet()) {
        if (named.getValue().equals(parameters.get(NAME))) {
          return named.getKey().context();
        }
      }
    }
    return super.getSSLContext(config, parameters);
  }

  @Override
  public int getPriority() {
    return super.getPriority() + 1;
  }
}
