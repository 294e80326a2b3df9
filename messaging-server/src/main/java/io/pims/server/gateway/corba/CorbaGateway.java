package io.pims.server.gateway.corba;

import io.pims.idl.Closed;
import io.pims.idl.Hello;
import io.pims.idl.Refused;
import io.pims.idl.ServiceOperations;
import io.pims.idl.SessionHelper;
import io.pims.idl.SessionOperations;
import io.pims.idl.Welcome;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.net.Waits;
import io.pims.server.session.Hub;
import io.pims.transport.iiop.Endpoint;
import io.pims.wire.ClampedDuration;
import io.pims.wire.CommandValidator;
import io.pims.wire.Delivery;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.corba.IdlCommands;
import io.pims.wire.corba.IdlValues;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.omg.CORBA.NO_PERMISSION;
import org.omg.PortableServer.POA;

/** Serves {@code corbaloc::HOST:P+2/Pims}, and opens a session for each client that connects. */
public final class CorbaGateway implements AutoCloseable {
  private static final String KEY = "Pims";
  private static final String IOR_FILE = "pims.ior";

  /**
   * An ORB closes and opens connections as it likes, so only silence shows that a client that polls
   * has gone.
   */
  private static final double POLLING_TIMEOUT_SECONDS = 30;

  private final Hub hub;
  private final boolean tls;
  private final CallValidator validator;
  private final MailboxOverflow overflow;
  private final SessionDirectory sessions;
  private final POA adapter;
  private final CallbackPushers pushers;

  /**
   * Fills the mailboxes. Its queue is bounded, as each client has one slice of a frame under way.
   */
  private final ExecutorService egressThread =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "pims-corba-egress"));

  private volatile boolean closed;

  private CorbaGateway(Endpoint endpoint, Hub hub, Limits limits, Metrics metrics) {
    this.hub = hub;
    tls = endpoint.hasTls();
    validator = new CallValidator(new CommandValidator(limits), limits.getInt(Limit.MESSAGE_BYTES));
    overflow = new MailboxOverflow(limits.get(Limit.TOTAL_BACKLOG_BYTES));
    sessions = new SessionDirectory(validator);
    adapter = endpoint.serve("Session", sessions, SessionOperations.class, Endpoint.Threads.POOLED);
    pushers =
        new CallbackPushers(
            sessions::forgetClosed,
            endpoint::stopCalling,
            metrics.counter(
                "corba.callbacks.failed", "Clients whose callback failed or timed out"));
    metrics.counter(
        "corba.connections.refused",
        "IIOP connections closed for breaking a rule or a limit",
        endpoint::refused);
  }

  /**
   * Starts serving, and writes the service's IOR into the data folder. Close it after the hub has
   * shut down, so that clients learn why, and before the endpoint.
   */
  public static CorbaGateway open(
      Endpoint endpoint, Hub hub, Limits limits, Metrics metrics, Path data) throws IOException {
    CorbaGateway gateway = new CorbaGateway(endpoint, hub, limits, metrics);
    String ior =
        endpoint.publish(
            KEY,
            new ServiceServant(endpoint, gateway::connect),
            ServiceOperations.class,
            Endpoint.Threads.POOLED);
    Path file = data.resolve(IOR_FILE);
    try {
      Path draft = Files.createDirectories(data).resolve(IOR_FILE + ".next");
      Files.move(Files.writeString(draft, ior + "\n"), file, StandardCopyOption.ATOMIC_MOVE);
      return gateway;
    } catch (IOException e) {
      gateway.close();
      throw new IOException("cannot write " + file + ": " + e, e);
    }
  }

  @Override
  public void close() {
    closed = true;
    egressThread.shutdown();
    Waits.waitWhile(() -> !egressThread.isTerminated(), Duration.ofSeconds(2));
    sessions.closeAll();
    pushers.close();
  }

  private Welcome connect(Hello hello, Callbacks.@Nullable Located callback, int size)
      throws Refused {
    if (callback != null && tls) {
      // A client has no certificate, so whoever answered at its address would be sent its view.
      throw new NO_PERMISSION("a server with TLS makes no callbacks; poll instead");
    }
    Mailbox mailbox = new Mailbox(overflow, egressThread);
    mailbox.connect(hub);
    byte[] id = sessions.add(mailbox);
    if (closed) {
      mailbox.close();
    }
    try {
      Delivery.Welcome welcome = greet(mailbox, hello, callback != null, size);
      if (callback != null) {
        CallbackPusher pusher =
            new CallbackPusher(
                mailbox, callback.callback(), ClampedDuration.ofNanos(hello.flush_ms * 1e6));
        mailbox.pushThrough(pushers.add(callback.orb(), pusher));
      }
      return new Welcome(
          SessionHelper.unchecked_narrow(Endpoint.reference(adapter, id, SessionHelper.id())),
          IdlValues.text(welcome.server()),
          welcome.resume(),
          welcome.objects().toArray(String[]::new));
    } catch (Refused refused) {
      mailbox.hangUp();
      sessions.remove(id);
      throw refused;
    }
  }

  private Delivery.Welcome greet(Mailbox mailbox, Hello hello, boolean hasCallback, int size)
      throws Refused {
    // The mailbox does the waiting, so that a call finds its deliveries ready. A bad value goes on
    // to be refused.
    double flush = hello.flush_ms > 0 && Double.isFinite(hello.flush_ms) ? 0 : hello.flush_ms;
    double timeout =
        hello.timeout_s == 0 && !hasCallback ? POLLING_TIMEOUT_SECONDS : hello.timeout_s;
    Hello toSession =
        new Hello(
            hello.protocol,
            hello.token,
            hello.resume,
            hello.linger_s,
            timeout,
            flush,
            hello.budget);
    try {
      return (Delivery.Welcome)
          new SessionCall(mailbox, validator, size)
              .ask(req -> IdlCommands.hello(req, toSession))
              .answer();
    } catch (Closed ended) {
      throw new Refused(ended.why);
    }
  }
}
