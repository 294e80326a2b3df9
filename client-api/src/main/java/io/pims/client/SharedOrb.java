package io.pims.client;

import io.pims.idl.Batch;
import io.pims.idl.Callback;
import io.pims.idl.CallbackHelper;
import io.pims.idl.CallbackOperations;
import io.pims.idl.CallbackPOA;
import io.pims.idl.Fault;
import io.pims.transport.iiop.Endpoint;
import io.pims.transport.tls.Tls;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.omg.CORBA.OBJECT_NOT_EXIST;
import org.omg.PortableServer.POA;

/**
 * The ORB of all this JVM's clients that call from one local address. They share its connection to
 * each server and its port for callbacks. It ends with the last of them. With TLS there is one for
 * each host name, and no callbacks.
 */
final class SharedOrb {
  /** Longer than a server lets a call wait. A client's own timeout usually comes first. */
  private static final Duration REPLY_TIMEOUT = Duration.ofSeconds(90);

  private static final int MOST_BYTES = Limits.DEFAULT.getInt(Limit.CLIENT_BACKLOG_BYTES);
  private static final int ID_BYTES = 16;
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final Map<Object, SharedOrb> OPEN = new HashMap<>();

  /** Connections that were verified for one name and trust must not serve another. */
  private record Verified(Tls tls, String host) {}

  /** One client's share of an ORB. */
  static final class Lease {
    private final SharedOrb orb;
    private final byte[] id = new byte[ID_BYTES];

    private Lease(SharedOrb orb, CallbackOperations callback) {
      this.orb = orb;
      RANDOM.nextBytes(id);
      orb.callbacks.put(ByteBuffer.wrap(id), callback);
    }

    Endpoint endpoint() {
      return orb.endpoint;
    }

    @Nullable Callback callback() {
      return orb.adapter == null
          ? null
          : CallbackHelper.unchecked_narrow(
              Endpoint.reference(orb.adapter, id, CallbackHelper.id()));
    }

    /** The threads for calls that wait for a server. */
    Executor threads() {
      return orb.threads;
    }

    void release() {
      synchronized (OPEN) {
        if (orb.callbacks.remove(ByteBuffer.wrap(id)) == null || !orb.callbacks.isEmpty()) {
          return;
        }
        OPEN.values().remove(orb);
      }
      orb.threads.shutdown();
      orb.endpoint.close();
    }
  }

  private final Map<ByteBuffer, CallbackOperations> callbacks = new ConcurrentHashMap<>();
  private final ExecutorService threads = Executors.newCachedThreadPool(SharedOrb::daemon);
  private final Endpoint endpoint;
  private final @Nullable POA adapter;

  private SharedOrb(InetAddress local) throws IOException {

    endpoint =
        Endpoint.listening(new InetSocketAddress(local, 0), MOST_BYTES, REPLY_TIMEOUT, Map.of());
    adapter =
        endpoint.serve(
            "Callback", new CallbackRouter(), CallbackOperations.class, Endpoint.Threads.POOLED);
  }

  private SharedOrb(Verified server) {
    endpoint =
        Endpoint.calling(
            MOST_BYTES,
            REPLY_TIMEOUT,
            address ->
                server
                    .tls()
                    .asClientOf(
                        InetSocketAddress.createUnresolved(server.host(), address.getPort())));
    adapter = null;
  }

  static Lease lease(InetSocketAddress server, @Nullable Tls tls, CallbackOperations callback)
      throws IOException {
    Object key = tls == null ? addressToward(server) : new Verified(tls, server.getHostString());
    synchronized (OPEN) {
      SharedOrb orb = OPEN.get(key);
      if (orb == null) {
        orb =
            key instanceof Verified verified
                ? new SharedOrb(verified)
                : new SharedOrb((InetAddress) key);
        OPEN.put(key, orb);
      }
      return new Lease(orb, callback);
    }
  }

  /** Connecting a datagram socket picks the route, and sends nothing. */
  private static InetAddress addressToward(InetSocketAddress server) throws IOException {
    try (DatagramSocket route = new DatagramSocket()) {
      route.connect(server);
      return route.getLocalAddress();
    }
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "pims-client corba");
    thread.setDaemon(true);
    return thread;
  }

  private final class CallbackRouter extends CallbackPOA {
    @Override
    public void push(Batch batch) {
      addressee().push(batch);
    }

    @Override
    public void ended(Fault why) {
      addressee().ended(why);
    }

    private CallbackOperations addressee() {
      CallbackOperations callback = callbacks.get(ByteBuffer.wrap(_object_id()));
      if (callback == null) {
        throw new OBJECT_NOT_EXIST("the client has gone");
      }
      return callback;
    }
  }
}
