package io.pims.cli.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.pims.cli.cluster.Barrier;
import io.pims.cli.cluster.Sightings;
import io.pims.cli.exit.FailureException;
import io.pims.cli.trace.Trace;
import io.pims.cli.trace.Trace.Sample;
import io.pims.cli.trace.Trace.Subject;
import io.pims.client.Change;
import io.pims.client.ClientOptions;
import io.pims.client.Move;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.PimsException;
import io.pims.client.Vector;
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

/** A trace's objects in a cluster: the clients that own them, and what those clients hear. */
final class Cast implements AutoCloseable {
  private static final int CLIENTS_PER_SERVER = 2;

  /** Hears that one object of the trace began or ceased to see another. */
  interface Witness {
    void told(int observer, int seen, boolean began);
  }

  /**
   * What the command line adds to the file.
   *
   * @param speedUp how much faster than in the file the objects move
   * @param topSpeeds by object, for those whose rows give none
   */
  record Direction(String world, boolean swept, double speedUp, IntToDoubleFunction topSpeeds) {}

  /** An object that exists, as last published. */
  private static final class Actor {
    String id = "";
    Vector position = Vector.of(0, 0);
    double aura;
    double maxSpeed;
  }

  private final List<Subject> subjects;
  private final Direction direction;
  private final int servers;
  private final Sightings sightings = new Sightings();
  private final List<PimsClient> clients = new ArrayList<>();
  private final Map<Integer, Actor> actors = new HashMap<>();
  // Keeps the removed too, since their leaves come later.
  private final Map<String, Integer> objectsById = new HashMap<>();

  Cast(List<String> urls, ClientOptions options, List<Subject> subjects, Direction direction) {
    this.subjects = subjects;
    this.direction = direction;
    this.servers = urls.size();
    try {
      for (int i = 0; i < CLIENTS_PER_SERVER * servers; i++) {
        clients.add(PimsClient.connect(urls.get(i % servers), options, sightings));
      }
    } catch (PimsException e) {
      close();
      throw e;
    }
  }

  /** Servers that are not one cluster would silently lose the pairs between them. */
  void requireOneCluster() {
    NewObject probe = NewObject.of(farAway(), 0).withWorld(direction.world());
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
    return direction.swept();
  }

  boolean apart(int a, int b) {
    return a % servers != b % servers;
  }

  /** Empty before the object's first row. */
  Optional<Vector> position(int object) {
    return Optional.ofNullable(actors.get(object)).map(actor -> actor.position);
  }

  double aura(int object) {
    Actor actor = actors.get(object);
    return actor == null ? subjects.get(object).aura() : actor.aura;
  }

  /** Gives existing objects their rows' new auras and speeds, and says if there were any. */
  boolean change(Collection<Sample> samples) {
    boolean any = false;
    for (Sample sample : samples) {
      Actor actor = actors.get(sample.object());
      if (actor == null) {
        continue;
      }
      double aura = sample.aura().orElse(actor.aura);
      double maxSpeed = sample.maxSpeed().orElse(actor.maxSpeed);
      if (aura != actor.aura || maxSpeed != actor.maxSpeed) {
        actor.aura = aura;
        actor.maxSpeed = maxSpeed;
        ownerOf(sample.object())
            .change(Change.of(actor.id).withAura(aura).withMaxSpeed(playedSpeed(actor)));
        any = true;
      }
    }
    return any;
  }

  /** Moves the objects that exist, and then registers the others, which has to wait. */
  void place(Collection<Sample> samples) {
    Map<PimsClient, List<Move>> moves = new LinkedHashMap<>();
    Map<PimsClient, List<Sample>> arrivals = new LinkedHashMap<>();
    for (Sample sample : samples) {
      Actor actor = actors.get(sample.object());
      PimsClient owner = ownerOf(sample.object());
      if (actor == null) {
        arrivals.computeIfAbsent(owner, unused -> new ArrayList<>()).add(sample);
      } else {
        actor.position = sample.position();
        moves
            .computeIfAbsent(owner, unused -> new ArrayList<>())
            .add(Move.to(actor.id, actor.position));
      }
    }
    moves.forEach(PimsClient::move);
    arrivals.forEach(this::register);
  }

  /** Removes the objects whose last row is in {@code frame}, and returns them. */
  List<Integer> retire(Collection<Sample> samples, int frame) {
    List<Integer> ending =
        samples.stream()
            .map(Sample::object)
            .filter(o -> subjects.get(o).lastFrame() == frame)
            .toList();
    ending.stream()
        .collect(Collectors.groupingBy(this::ownerOf))
        .forEach(
            (owner, objects) ->
                owner.deregister(
                    objects.stream().map(o -> requireNonNull(actors.remove(o)).id).toList()));
    return ending;
  }

  void barrier() {
    Barrier.pass(clients);
  }

  /** Passes on what came since the last call, leaving out other clients' objects. */
  void hear(Witness witness) {
    for (Sightings.Sighting sighting : sightings.take()) {
      Integer seen = objectsById.get(sighting.seen());
      if (seen != null) {
        witness.told(requireNonNull(objectsById.get(sighting.observer())), seen, sighting.began());
      }
    }
  }

  boolean lostAServer() {
    return sightings.lostAServer();
  }

  @Override
  public void close() {
    clients.forEach(PimsClient::close);
  }

  /** A token may allow no world but the replay's own, so probes keep to a spot of their own. */
  private static Vector farAway() {
    return Vector.of(ThreadLocalRandom.current().nextDouble(1e12, 2e12), 0);
  }

  private void register(PimsClient owner, List<Sample> samples) {
    List<String> ids = owner.register(samples.stream().map(this::introduce).toList());
    for (int i = 0; i < ids.size(); i++) {
      requireNonNull(actors.get(samples.get(i).object())).id = ids.get(i);
      objectsById.put(ids.get(i), samples.get(i).object());
    }
  }

  private NewObject introduce(Sample sample) {
    Subject subject = subjects.get(sample.object());
    Actor actor = new Actor();
    actor.position = sample.position();
    actor.aura = subject.aura();
    actor.maxSpeed =
        sample.maxSpeed().orElseGet(() -> direction.topSpeeds().applyAsDouble(sample.object()));
    actors.put(sample.object(), actor);
    boolean fits = subject.id().getBytes(UTF_8).length <= Limits.DEFAULT.get(Limit.LABEL_BYTES);
    return NewObject.of(actor.position, actor.aura)
        .withName(fits ? subject.id() : Excerpt.of(subject.id()))
        .withType(subject.type())
        .withWorld(direction.world())
        .withMaxSpeed(playedSpeed(actor))
        .withSwept(direction.swept());
  }

  private double playedSpeed(Actor actor) {
    return Math.min(actor.maxSpeed * direction.speedUp(), Trace.LARGEST_SIZE);
  }

  /** Objects are dealt to the clients in turn. */
  private PimsClient ownerOf(int object) {
    return clients.get(object % clients.size());
  }
}
