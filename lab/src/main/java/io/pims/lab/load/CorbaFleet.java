package io.pims.lab.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.pims.idl.Refused;
import io.pims.idl.Service;
import io.pims.idl.ServiceHelper;
import io.pims.lab.cluster.TransportKind;
import io.pims.lab.failure.FailureException;
import io.pims.lab.lifecycle.Startup;
import io.pims.lab.workload.MovementScript;
import io.pims.lab.workload.RunPlan;
import io.pims.lab.workload.Workload;
import io.pims.server.net.Iiop;
import io.pims.transport.iiop.Endpoint;
import io.pims.wire.corba.IdlValues;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.omg.CORBA.UserException;

/** The paper's clients: deliveries ride on the replies to their calls. They share a few ORBs. */
public final class CorbaFleet implements Fleet {
  // With fewer ORBs or threads the generator falls behind at 2,000 clients; more only add
  // context switches.
  private static final int ORBS = 2;
  private static final int THREADS = 16;

  /** Bounds the calls in flight, including those that wait for a thread. */
  private static final int MAX_CALLS = 64;

  private static final int MAX_REPLY_BYTES = 64 << 20;
  private static final long SHORTEST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

  private interface Call {
    void make(int client) throws UserException;
  }

  private final RunPlan plan;
  private final List<Endpoint> orbs = new ArrayList<>();
  private final List<CorbaLoadClient> clients = new ArrayList<>();
  private final List<Semaphore> clientLocks = new ArrayList<>();
  private final Semaphore freeSlots = new Semaphore(MAX_CALLS);
  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);
  private volatile @Nullable FailureException failure;

  private CorbaFleet(
      MovementScript script, LoadTarget target, DeliveryObserver deliveries, int updatesPerSample) {
    plan = script.plan();
    ScriptCommands commands = new ScriptCommands(script, target);
    Map<String, Integer> objectsById = new ConcurrentHashMap<>();
    for (int client = 0; client < plan.clients(); client++) {
      clients.add(new CorbaLoadClient(client, commands, deliveries, updatesPerSample, objectsById));
      clientLocks.add(new Semaphore(1));
    }
  }

  /**
   * Whether this fleet can play the workload. It has no TLS and no callbacks, so deliveries must
   * wait for the next call.
   */
  public static boolean supports(LoadTarget target, Workload workload) {
    return target.transport() == TransportKind.CORBA
        && !target.tls().isOn()
        && !workload.flush().isZero();
  }

  /** Of every {@code updatesPerSample} updates, one is read and the rest are only counted. */
  public static CorbaFleet connect(
      MovementScript script, LoadTarget target, DeliveryObserver deliveries, int updatesPerSample) {
    CorbaFleet fleet = new CorbaFleet(script, target, deliveries, updatesPerSample);
    Startup.runOrClose(() -> fleet.register(target), fleet::close);
    return fleet;
  }

  @Override
  public void call(int client, int step) {
    start(client, number -> clients.get(number).move(step));
  }

  @Override
  public void listen(long nanos) {
    requireNoFailure();
    if (nanos > 0) {
      LockSupport.parkNanos(Math.max(nanos, SHORTEST_PAUSE_NANOS));
    }
  }

  @Override
  public void settle() {
    for (int round = 0; round < 2; round++) {
      makeAll(client -> clients.get(client).sync());
    }
  }

  @Override
  public int serverOf(int client) {
    return plan.serverOf(client);
  }

  @Override
  public void close() {
    threads.shutdownNow();
    orbs.forEach(Endpoint::close);
  }

  private void register(LoadTarget target) {
    while (orbs.size() < ORBS) {
      orbs.add(Endpoint.calling(MAX_REPLY_BYTES, TIMEOUT));
    }
    makeAll(client -> clients.get(client).register(service(target, client)));
    settle();
  }

  private Service service(LoadTarget target, int client) {
    InetSocketAddress server = Iiop.address(target.servers().get(plan.serverOf(client)));
    Endpoint orb = orbs.get(client / plan.servers() % ORBS);
    return ServiceHelper.unchecked_narrow(orb.locate(server, "Pims".getBytes(US_ASCII)));
  }

  private void makeAll(Call call) {
    for (int client = 0; client < plan.clients(); client++) {
      start(client, call);
    }
    freeSlots.acquireUninterruptibly(MAX_CALLS);
    freeSlots.release(MAX_CALLS);
    requireNoFailure();
  }

  /**
   * Waits for the client's previous call and for a free slot. The ORBs' timeout bounds both waits.
   */
  private void start(int client, Call call) {
    requireNoFailure();
    clientLocks.get(client).acquireUninterruptibly();
    freeSlots.acquireUninterruptibly();
    threads.execute(() -> make(client, call));
  }

  private void make(int client, Call call) {
    try {
      call.make(client);
    } catch (Refused e) {
      failure =
          new FailureException("a server refused a client: " + IdlValues.text(e.why.message), e);
    } catch (UserException | RuntimeException e) {
      failure =
          e instanceof FailureException known
              ? known
              : new FailureException("a call failed: " + e, e);
    } finally {
      clientLocks.get(client).release();
      freeSlots.release();
    }
  }

  private void requireNoFailure() {
    if (failure != null) {
      throw failure;
    }
  }
}
