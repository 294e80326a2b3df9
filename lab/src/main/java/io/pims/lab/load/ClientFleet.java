package io.pims.lab.load;

import static java.util.Objects.requireNonNull;

import io.pims.client.ClientOptions;
import io.pims.client.ConnectionException;
import io.pims.client.LeaveReason;
import io.pims.client.Listener;
import io.pims.client.Move;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.PimsException;
import io.pims.client.RefusedException;
import io.pims.client.SeenObject;
import io.pims.client.Vector;
import io.pims.lab.cluster.SyncBarrier;
import io.pims.lab.lifecycle.Startup;
import io.pims.lab.workload.MovementScript;
import io.pims.lab.workload.RunPlan;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Clients of the Java library. They speak every transport and can follow their objects from region
 * to region, but each takes a thread.
 */
public final class ClientFleet implements Fleet {
  /** Enough parallel registrations for a registry to commit them in groups. */
  private static final int CONNECTING_AT_ONCE = 32;

  private final MovementScript script;
  private final RunPlan plan;
  private final DeliveryObserver deliveries;
  private final List<LibraryClient> clients;

  /** Each server's number by its name. */
  private final Map<String, Integer> servers = new ConcurrentHashMap<>();

  private volatile @Nullable PimsException failure;
  private volatile boolean closing;

  private ClientFleet(MovementScript script, DeliveryObserver deliveries) {
    this.script = script;
    this.plan = script.plan();
    this.deliveries = deliveries;
    clients = IntStream.range(0, plan.clients()).mapToObj(LibraryClient::new).toList();
  }

  /** With {@code follow}, each client goes to the server of its first object's region. */
  public static ClientFleet connect(
      MovementScript script, LoadTarget target, DeliveryObserver deliveries, boolean follow) {
    ClientFleet fleet = new ClientFleet(script, deliveries);
    Startup.runOrClose(
        () -> {
          fleet.forAll(each -> each.register(target));
          if (follow) {
            fleet.forAll(each -> each.client().follow(each.ids.get(0)));
          }
          fleet.settle();
        },
        fleet::close);
    return fleet;
  }

  @Override
  public void call(int client, int step) {
    LibraryClient each = clients.get(client);
    List<Move> moves = new ArrayList<>(each.ids.size());
    for (String id : each.ids) {
      moves.add(Move.to(id, position(plan.firstObjectOf(client) + moves.size(), step)));
    }
    each.client().move(moves);
  }

  @Override
  public void listen(long nanos) {
    if (failure != null) {
      throw failure;
    }
    LockSupport.parkNanos(nanos);
  }

  @Override
  public void settle() {
    SyncBarrier.pass(clients.stream().map(LibraryClient::client).toList());
  }

  @Override
  public int serverOf(int client) {
    return requireNonNull(servers.get(clients.get(client).client().serverName()));
  }

  @Override
  public void close() {
    closing = true;
    forAll(each -> Optional.ofNullable(each.client).ifPresent(PimsClient::close));
  }

  private void forAll(Consumer<LibraryClient> action) {
    ExecutorService threads = Executors.newFixedThreadPool(CONNECTING_AT_ONCE);
    try {
      CompletableFuture.allOf(
              clients.stream()
                  .map(each -> CompletableFuture.runAsync(() -> action.accept(each), threads))
                  .toArray(CompletableFuture[]::new))
          .join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof PimsException cause ? cause : e;
    } finally {
      threads.shutdown();
    }
  }

  private Vector position(int object, int step) {
    return Vector.of(
        script.at(object, step, 0), script.at(object, step, 1), script.at(object, step, 2));
  }

  private final class LibraryClient implements Listener {
    final int number;
    volatile @Nullable PimsClient client;
    volatile List<String> ids = List.of();

    /** The first enters may arrive before {@code register} has returned the ids. */
    private final CompletableFuture<List<String>> registered = new CompletableFuture<>();

    LibraryClient(int number) {
      this.number = number;
    }

    PimsClient client() {
      return requireNonNull(client);
    }

    void register(LoadTarget target) {
      InetSocketAddress server = target.servers().get(plan.serverOf(number));
      ClientOptions open =
          target
              .tls()
              .applyTo(ClientOptions.defaults())
              .withFlush(plan.workload().flush())
              .withAnswerTimeout(TIMEOUT);
      String url = target.transport().url(server.getHostString(), server.getPort());
      client =
          PimsClient.connect(
              target.tls().secure(url), target.token().map(open::withToken).orElse(open), this);
      servers.put(client().serverName(), plan.serverOf(number));
      try {
        ids =
            client()
                .register(
                    IntStream.range(plan.firstObjectOf(number), plan.firstObjectOf(number + 1))
                        .mapToObj(
                            object ->
                                NewObject.of(position(object, 0), script.aura(object))
                                    .withName(Integer.toString(object))
                                    .withWorld(target.world())
                                    .withMaxSpeed(script.speed(object)))
                        .toList());
      } finally {
        registered.complete(ids);
      }
    }

    @Override
    public void onEnter(String observer, SeenObject seen) {
      deliveries.entered(own(observer), numberOf(seen), seen.position().x(), seen.position().y());
    }

    @Override
    public void onUpdate(SeenObject seen) {
      deliveries.updated(number, numberOf(seen), seen.position().x(), seen.position().y());
    }

    @Override
    public void onLeave(String observer, SeenObject seen, LeaveReason reason) {
      // Closing removes the objects one client at a time, and those leaves are not the run's.
      if (!closing) {
        deliveries.left(own(observer), numberOf(seen));
      }
    }

    @Override
    public void onError(RefusedException error) {
      failure = error;
    }

    @Override
    public void onClose(ConnectionException cause) {
      failure = cause;
    }

    private int own(String id) {
      return plan.firstObjectOf(number) + registered.join().indexOf(id);
    }

    private static int numberOf(SeenObject seen) {
      return Integer.parseInt(seen.name());
    }
  }
}
