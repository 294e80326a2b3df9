package io.pims.lab.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.pims.client.Change;
import io.pims.client.ClientOptions;
import io.pims.client.Move;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.PimsException;
import io.pims.client.Vector;
import io.pims.lab.cluster.SyncBarrier;
import io.pims.lab.cluster.ViewChangeCollector;
import io.pims.lab.failure.FailureException;
import io.pims.lab.trace.Trace;
import io.pims.lab.trace.Trace.Sample;
import io.pims.lab.trace.Trace.TracedObject;
import io.pims.wire.Excerpt;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;

/** The clients that own a trace's objects in a cluster, and the view changes that they receive. */
final class ReplayClients implements AutoCloseable {
  private static final int CLIENTS_PER_SERVER = 2;

  /** Is told that one object of the trace began or ceased to see another. */
  interface ViewChangeHandler {
    void viewChanged(int observer, int seen, boolean began);
  }

  /**
   * The objects' settings that don't come from the file.
   *
   * @param speedUp how much faster than in the file the objects move
   * @param topSpeeds by object, for those whose rows give none
   */
  record ObjectOptions(
      String world, boolean swept, double speedUp, IntToDoubleFunction topSpeeds) {}

  /** An object that exists, as last published. */
  private static final class LiveObject {
    String id = "";
    Vector position = Vector.of(0, 0);
    double aura;
    double maxSpeed;
  }

  private final List<TracedObject> objects;
  private final ObjectOptions objectOptions;
  private final int servers;
  private final ViewChangeCollector viewChanges = new ViewChangeCollector();
  private final List<PimsClient> clients = new ArrayList<>();
  private final Map<Integer, LiveObject> liveObjects = new HashMap<>();
  // Includes removed objects, since their leaves arrive later.
  private final Map<String, Integer> objectsById = new HashMap<>();

  ReplayClients(
      List<String> urls,
      ClientOptions options,
      List<TracedObject> objects,
      ObjectOptions objectOptions) {
    this.objects = objects;
    this.objectOptions = objectOptions;
    this.servers = urls.size();
    try {
      for (int i = 0; i < CLIENTS_PER_SERVER * servers; i++) {
        clients.add(PimsClient.connect(urls.get(i % servers), options, viewChanges));
      }
    } catch (PimsException e) {
      close();
      throw e;
    }
  }

  /**
   * Throws unless the servers are one cluster; otherwise the pairs between them would silently be
   * lost.
   */
  void requireOneCluster() {
    NewObject probe = NewObject.of(farAway(), 0).withWorld(objectOptions.world());
    List<PimsClient> onePerServer = clients.subList(0, servers);
    List<String> ids = onePerServer.stream().map(client -> client.register(probe)).toList();
    barrier();
    for (int i = 0; i < servers; i++) {
      PimsClient client = onePerServer.get(i);
      if (ids.stream().filter(client.view()::containsKey).count() < servers - 1) {
        throw new FailureException(
            client.serverName() + " does not reach all of the other servers; see pims status");
      }
    }
    for (int i = 0; i < servers; i++) {
      onePerServer.get(i).deregister(ids.get(i));
    }
  }

  boolean swept() {
    return objectOptions.swept();
  }

  boolean apart(int a, int b) {
    return a % servers != b % servers;
  }

  /** The object's last published position; empty before its first row. */
  Optional<Vector> position(int object) {
    return Optional.ofNullable(liveObjects.get(object)).map(live -> live.position);
  }

  double aura(int object) {
    LiveObject live = liveObjects.get(object);
    return live == null ? objects.get(object).aura() : live.aura;
  }

  /**
   * Applies the rows' new auras and speeds to existing objects, and returns whether any changed.
   */
  boolean change(Collection<Sample> samples) {
    boolean any = false;
    for (Sample sample : samples) {
      LiveObject live = liveObjects.get(sample.object());
      if (live == null) {
        continue;
      }
      double aura = sample.aura().orElse(live.aura);
      double maxSpeed = sample.maxSpeed().orElse(live.maxSpeed);
      if (aura != live.aura || maxSpeed != live.maxSpeed) {
        live.aura = aura;
        live.maxSpeed = maxSpeed;
        ownerOf(sample.object())
            .change(Change.of(live.id).withAura(aura).withMaxSpeed(playedSpeed(live)));
        any = true;
      }
    }
    return any;
  }

  /** Moves the objects that exist, and then registers the new ones, since registering blocks. */
  void place(Collection<Sample> samples) {
    Map<PimsClient, List<Move>> moves = new LinkedHashMap<>();
    Map<PimsClient, List<Sample>> arrivals = new LinkedHashMap<>();
    for (Sample sample : samples) {
      LiveObject live = liveObjects.get(sample.object());
      PimsClient owner = ownerOf(sample.object());
      if (live == null) {
        arrivals.computeIfAbsent(owner, unused -> new ArrayList<>()).add(sample);
      } else {
        live.position = sample.position();
        moves
            .computeIfAbsent(owner, unused -> new ArrayList<>())
            .add(Move.to(live.id, live.position));
      }
    }
    moves.forEach(PimsClient::move);
    arrivals.forEach(this::register);
  }

  /** Removes the objects whose last row is in {@code frame}, and returns them. */
  List<Integer> removeEnded(Collection<Sample> samples, int frame) {
    List<Integer> ending =
        samples.stream()
            .map(Sample::object)
            .filter(o -> objects.get(o).lastFrame() == frame)
            .toList();
    ending.stream()
        .collect(Collectors.groupingBy(this::ownerOf))
        .forEach(
            (owner, objects) ->
                owner.deregister(
                    objects.stream().map(o -> requireNonNull(liveObjects.remove(o)).id).toList()));
    return ending;
  }

  void barrier() {
    SyncBarrier.pass(clients);
  }

  /**
   * Passes on the view changes since the last call, leaving out objects that are not the trace's.
   */
  void drainViewChanges(ViewChangeHandler handler) {
    for (ViewChangeCollector.ViewChange change : viewChanges.take()) {
      Integer seen = objectsById.get(change.seen());
      if (seen != null) {
        handler.viewChanged(
            requireNonNull(objectsById.get(change.observer())), seen, change.began());
      }
    }
  }

  boolean lostAServer() {
    return viewChanges.lostAServer();
  }

  @Override
  public void close() {
    clients.forEach(PimsClient::close);
  }

  /**
   * A random remote position for probes, which use the replay's world because a token may allow no
   * other.
   */
  private static Vector farAway() {
    return Vector.of(ThreadLocalRandom.current().nextDouble(1e12, 2e12), 0);
  }

  private void register(PimsClient owner, List<Sample> samples) {
    List<String> ids = owner.register(samples.stream().map(this::toNewObject).toList());
    for (int i = 0; i < ids.size(); i++) {
      requireNonNull(liveObjects.get(samples.get(i).object())).id = ids.get(i);
      objectsById.put(ids.get(i), samples.get(i).object());
    }
  }

  private NewObject toNewObject(Sample sample) {
    TracedObject traced = objects.get(sample.object());
    LiveObject live = new LiveObject();
    live.position = sample.position();
    live.aura = traced.aura();
    live.maxSpeed =
        sample.maxSpeed().orElseGet(() -> objectOptions.topSpeeds().applyAsDouble(sample.object()));
    liveObjects.put(sample.object(), live);
    boolean fits = traced.id().getBytes(UTF_8).length <= Limits.DEFAULT.get(Limit.LABEL_BYTES);
    return NewObject.of(live.position, live.aura)
        .withName(fits ? traced.id() : Excerpt.of(traced.id()))
        .withType(traced.type())
        .withWorld(objectOptions.world())
        .withMaxSpeed(playedSpeed(live))
        .withSwept(objectOptions.swept());
  }

  private double playedSpeed(LiveObject live) {
    return Math.min(live.maxSpeed * objectOptions.speedUp(), Trace.LARGEST_SIZE);
  }

  /** Assigns objects to clients round robin. */
  private PimsClient ownerOf(int object) {
    return clients.get(object % clients.size());
  }
}
