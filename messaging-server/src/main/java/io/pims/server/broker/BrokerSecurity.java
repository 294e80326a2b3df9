package io.pims.server.broker;

import io.pims.server.access.Protection;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.apache.activemq.artemis.core.security.CheckType;
import org.apache.activemq.artemis.core.security.Role;
import org.apache.activemq.artemis.spi.core.protocol.RemotingConnection;
import org.apache.activemq.artemis.spi.core.security.ActiveMQSecurityManager4;
import org.jspecify.annotations.Nullable;

/**
 * Who may do what at the broker. Artemis lets its cluster user do anything without asking here.
 * Everyone else is a subscriber, who may listen to the open topics and nothing more.
 */
final class BrokerSecurity implements ActiveMQSecurityManager4 {
  static final String SERVER_USER = "pims-server";

  private static final String SUBSCRIBER = "subscriber";
  private static final Set<CheckType> SUBSCRIBING =
      EnumSet.of(
          CheckType.CREATE_ADDRESS,
          CheckType.CREATE_NON_DURABLE_QUEUE,
          CheckType.CONSUME,
          CheckType.DELETE_NON_DURABLE_QUEUE);

  private final Predicate<String> isOpen;

  private final Protection protection;
  private final Map<RemotingConnection, Instant> expiries = new ConcurrentHashMap<>();

  BrokerSecurity(Protection protection, Predicate<String> isOpen) {
    this.isOpen = isOpen;
    this.protection = protection;
  }

  /**
   * Artemis sends a password in the clear, so this one is a proof that is valid for nothing else.
   * Without a cluster secret it only keeps a subscriber from acting as a server by mistake.
   */
  String serverPassword() {
    return "cluster.v1" + protection.cluster().prove("broker", new byte[0]);
  }

  /** Ends the subscriptions whose tokens have run out. */
  void closeExpired() {
    Instant now = Instant.now();
    expiries.forEach(
        (connection, expiry) -> {
          if (connection.isDestroyed() || !connection.getTransportConnection().isOpen()) {
            expiries.remove(connection);
          } else if (!now.isBefore(expiry)) {
            connection.getTransportConnection().forceClose();
          }
        });
  }

  /** The one check of a subscriber's credentials, for every protocol. The password is a token. */
  @Override
  public @Nullable String validateUser(
      String user, String password, RemotingConnection connection, String domain) {
    Optional<Instant> expiry = protection.verifier().observesUntil(password);
    if (expiry.isPresent() && protection.asksEveryone()) {
      // A later session with a fresher token must not prolong an earlier one's subscriptions.
      expiries.merge(connection, expiry.get(), (a, b) -> a.isBefore(b) ? a : b);
    }
    return expiry.isPresent() ? SUBSCRIBER : null;
  }

  @Override
  public @Nullable String validateUserAndRole(
      String user,
      String password,
      Set<Role> roles,
      CheckType action,
      String address,
      RemotingConnection connection,
      String domain) {
    return SUBSCRIBING.contains(action)
            && isOpen.test(address)
            && protection.verifier().observesUntil(password).isPresent()
        ? SUBSCRIBER
        : null;
  }

  /** Artemis calls the form with a connection instead. */
  @Override
  public boolean validateUser(String user, String password) {
    return false;
  }

  /** Without an address there is nothing to allow. */
  @Override
  public boolean validateUserAndRole(
      String user, String password, Set<Role> roles, CheckType action) {
    return false;
  }
}
