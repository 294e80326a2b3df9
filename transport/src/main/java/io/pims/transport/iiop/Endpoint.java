package io.pims.transport.iiop;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.pims.transport.tls.Tls;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.net.ssl.SSLEngine;
import org.jacorb.orb.ORB;
import org.jacorb.orb.factory.SocketFactoryManager;
import org.jacorb.orb.util.CorbaLoc;
import org.jspecify.annotations.Nullable;
import org.omg.CORBA.Policy;
import org.omg.CORBA.SystemException;
import org.omg.CORBA.UserException;
import org.omg.PortableServer.IdAssignmentPolicyValue;
import org.omg.PortableServer.IdUniquenessPolicyValue;
import org.omg.PortableServer.LifespanPolicyValue;
import org.omg.PortableServer.POA;
import org.omg.PortableServer.RequestProcessingPolicyValue;
import org.omg.PortableServer.Servant;
import org.omg.PortableServer.ServantRetentionPolicyValue;
import org.omg.PortableServer.ThreadPolicyValue;

/** One ORB with its sockets and threads. Two endpoints never share a connection. */
public final class Endpoint implements AutoCloseable {
  /** How many threads an object's calls may take. */
  public enum Threads {
    /** One thread of its own, which no other object can keep busy. */
    ONE,
    /** As many as there are calls, from a pool that the endpoint's objects share. */
    POOLED
  }

  /**
   * Settings for an endpoint with many callers. JacORB ends each thread past its minimum after one
   * call, so this keeps as many as one connection can ask for.
   */
  public static final Map<String, String> BUSY =
      Map.of("jacorb.poa.thread_pool_min", Integer.toString(GuardedSocket.MOST_UNANSWERED));

  private static final int CONNECT_TIMEOUT_MILLIS = 2000;

  private final EndpointSockets sockets;
  private final ORB orb;
  private final AtomicBoolean closed = new AtomicBoolean();

  private Endpoint(
      Properties properties,
      InputLimits limits,
      Duration replyTimeout,
      @Nullable Function<InetSocketAddress, SSLEngine> engines) {
    settings(replyTimeout).forEach(properties::putIfAbsent);
    properties.put("org.omg.CORBA.ORBClass", ORB.class.getName());
    orb = (ORB) org.omg.CORBA.ORB.init(new String[0], properties);
    sockets = new EndpointSockets(limits, engines);
    SocketFactoryManager factories = orb.getTransportManager().getSocketFactoryManager();
    ((GuardedSocketFactory) factories.getSocketFactory()).use(sockets);
    ((GuardedSocketFactory) factories.getServerSocketFactory()).use(sockets);
  }

  /** An endpoint that only makes calls. */
  public static Endpoint calling(int mostMessageBytes, Duration replyTimeout) {
    return calling(mostMessageBytes, replyTimeout, null);
  }

  /**
   * An endpoint that only makes calls, over TLS if {@code engines} is given. That function gets a
   * server's address, as the ORB keeps no host names.
   */
  public static Endpoint calling(
      int mostMessageBytes,
      Duration replyTimeout,
      @Nullable Function<InetSocketAddress, SSLEngine> engines) {
    return new Endpoint(
        new Properties(), InputLimits.perMessage(mostMessageBytes), replyTimeout, engines);
  }

  /** An endpoint that also takes calls. {@code more} are further JacORB properties. */
  public static Endpoint listening(
      InetSocketAddress address,
      int mostMessageBytes,
      Duration replyTimeout,
      Map<String, String> more)
      throws IOException {
    return listening(address, InputLimits.perMessage(mostMessageBytes), replyTimeout, more, null);
  }

  /** With {@code tls} the endpoint takes only calls over TLS, and can make none. */
  public static Endpoint listening(
      InetSocketAddress address,
      InputLimits limits,
      Duration replyTimeout,
      Map<String, String> more,
      @Nullable Tls tls)
      throws IOException {
    Properties properties = new Properties();
    properties.putAll(more);
    properties.put("OAIAddr", address.getAddress().getHostAddress());
    properties.put("OAPort", Integer.toString(address.getPort()));
    Endpoint endpoint =
        new Endpoint(
            properties, limits, replyTimeout, tls == null ? null : caller -> tls.asServer());
    try {
      endpoint.sockets.bind(address);
      endpoint.orb.getRootPOA().the_POAManager().activate();
      return endpoint;
    } catch (IOException | UserException | SystemException e) {
      endpoint.close();
      throw new IOException("cannot listen on " + format(address) + ": " + e.getMessage(), e);
    }
  }

  /** The port of an endpoint that listens. */
  public int port() {
    return sockets.listener().getLocalPort();
  }

  public boolean hasTls() {
    return sockets.hasTls();
  }

  public ORB orb() {
    return orb;
  }

  /**
   * Makes an adapter whose objects are all served by one servant. Only operations that were named
   * here reach any servant from the network; every other is a {@code BAD_OPERATION}.
   */
  public POA serve(String name, Servant servant, Class<?> operations, Threads threads) {
    sockets.allow(Arrays.stream(operations.getMethods()).map(Method::getName).toList());
    POA root = orb.getRootPOA();
    Policy[] policies = {
      root.create_lifespan_policy(LifespanPolicyValue.PERSISTENT),
      root.create_id_assignment_policy(IdAssignmentPolicyValue.USER_ID),
      root.create_id_uniqueness_policy(IdUniquenessPolicyValue.MULTIPLE_ID),
      root.create_servant_retention_policy(ServantRetentionPolicyValue.NON_RETAIN),
      root.create_request_processing_policy(RequestProcessingPolicyValue.USE_DEFAULT_SERVANT),
      root.create_thread_policy(
          threads == Threads.ONE
              ? ThreadPolicyValue.SINGLE_THREAD_MODEL
              : ThreadPolicyValue.ORB_CTRL_MODEL)
    };
    try {
      POA adapter = root.create_POA(name, root.the_POAManager(), policies);
      adapter.set_servant(servant);
      return adapter;
    } catch (UserException e) {
      throw new IllegalStateException("cannot serve " + name, e);
    }
  }

  /** Serves one object at {@code corbaloc::HOST:PORT/key}, and returns its IOR. */
  public String publish(String key, Servant servant, Class<?> operations, Threads threads) {
    POA adapter = serve(key, servant, operations, threads);
    byte[] id = key.getBytes(US_ASCII);
    String ior =
        orb.object_to_string(reference(adapter, id, servant._all_interfaces(adapter, id)[0]));
    orb.addObjectKey(key, ior);
    return ior;
  }

  /** A reference to one of the objects of an adapter from {@link #serve}. */
  public static org.omg.CORBA.Object reference(POA adapter, byte[] id, String repositoryId) {
    try {
      return adapter.create_reference_with_id(id, repositoryId);
    } catch (UserException e) {
      throw new IllegalStateException("not an adapter of an endpoint", e);
    }
  }

  /** A reference to the object with that key. Nothing is sent until it is called. */
  public org.omg.CORBA.Object locate(InetSocketAddress address, byte[] key) {
    return orb.string_to_object(
        "corbaloc:iiop:1.2@" + format(address) + "/" + CorbaLoc.parseKey(key));
  }

  /** How many connections were closed for a message that broke a rule or a limit. */
  public long refused() {
    return sockets.refused();
  }

  /** Makes every call of this endpoint's own fail, now and from now on. */
  public void stopCalling() {
    sockets.closeOutbound();
  }

  /** Waits for the calls in progress, so servants must first release any that they block. */
  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      sockets.closeConnections();
      orb.shutdown(true);
      sockets.close();
    }
  }

  private static Map<String, String> settings(Duration replyTimeout) {
    Map<String, Object> settings = new HashMap<>();
    settings.put("implname", "PIMS");
    settings.put("net.socket_factory", GuardedSocketFactory.class.getName());
    settings.put("net.server_socket_factory", GuardedSocketFactory.class.getName());
    settings.put("buffermanager.factory", UnpooledBuffers.class.getName());
    // With loopback on, ORBs in one JVM would bypass the guarded sockets.
    settings.put("iiop.enable_loopback", "off");
    // The IDL's strings hold only ASCII, so no code set is negotiated.
    settings.put("codeset", "off");
    settings.put("retries", 0);
    settings.put("connection.client.connect_timeout", CONNECT_TIMEOUT_MILLIS);
    settings.put("connection.client.pending_reply_timeout", replyTimeout.toMillis());
    settings.put("connection.server.keepalive", "on");
    settings.put("connection.server.max_receptor_threads", 2 * EndpointSockets.MOST_INBOUND);
    settings.put("connection.client.max_receptor_threads", 2 * EndpointSockets.MOST_INBOUND);
    settings.put("poa.thread_pool_shared", "on");

    settings.put("poa.thread_pool_min", 32);
    settings.put("poa.thread_pool_max", 8 * GuardedSocket.MOST_UNANSWERED);
    settings.put("poa.queue_max", 2 * EndpointSockets.MOST_INBOUND);
    return settings.entrySet().stream()
        .collect(
            Collectors.toMap(
                entry -> "jacorb." + entry.getKey(), entry -> entry.getValue().toString()));
  }

  private static String format(InetSocketAddress address) {
    String host =
        address.isUnresolved() ? address.getHostString() : address.getAddress().getHostAddress();
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
  }
}
