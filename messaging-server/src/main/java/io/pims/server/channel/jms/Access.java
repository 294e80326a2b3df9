package io.pims.server.channel.jms;

import java.util.EnumSet;
import java.util.Set;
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
final class Access implements ActiveMQSecurityManager4 {
  static final String SERVER_USER = "pims-server";

  /**
   * Not a secret: servers don't prove who they are, here or in their introductions. It keeps a
   * subscriber from acting as a server, not a program that sets out to pose as one.
   */
  static final String SERVER_PASSWORD = "cluster.v1";

  private static final String SUBSCRIBER = "subscriber";
  private static final Set<CheckType> SUBSCRIBING =
      EnumSet.of(
          CheckType.CREATE_ADDRESS,
          CheckType.CREATE_NON_DURABLE_QUEUE,
          CheckType.CONSUME,
          CheckType.DELETE_NON_DURABLE_QUEUE);

  private volatile Predicate<String> isOpen = topic -> false;

  void open(Predicate<String> topics) {
    isOpen = topics;
  }

  /** The one check of a subscriber's credentials, for every protocol. Null would refuse them. */
  @Override
  public @Nullable String validateUser(
      String user, String password, RemotingConnection connection, String domain) {
    return SUBSCRIBER;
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
    return SUBSCRIBING.contains(action) && isOpen.test(address) ? SUBSCRIBER : null;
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
