package io.pims.engine;

import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;

/**
 * Objects that wander over a {@link VirtualCluster}, published by clients that are out of phase.
 */
final class SimulatedWorld {
  private static final long[] INTERVALS_MILLIS = {50, 100, 333, 1000};
  private static final long JITTER = 15 * VirtualCluster.MILLIS;

  final VirtualCluster cluster;
  final Map<String, Actor> actors = new LinkedHashMap<>();
  double side = 1500;

  /** Times a second that an object teleports, changes, or is replaced by a new one. */
  double disturbanceRate;

  Supplier<Profile> profiles = this::plainProfile;
  boolean frozen;
  long moves;
  long enters;

  private final Random random;
  private final Map<VirtualCluster.Node, List<RecordingClient>> clients = new HashMap<>();
  private boolean checking;
  private int ids;

  SimulatedWorld(VirtualCluster cluster) {
    this.cluster = cluster;
    random = cluster.random;
    cluster.afterTick = this::afterTick;
  }

  /** From now on, judges every view after every tick, allowing the links' delay and two ticks. */
  void checkEveryTick() {
    checking = true;
  }

  void populate(int objects) {
    for (int i = 0; i < objects; i++) {
      spawn(cluster.nodes.get(random.nextInt(cluster.nodes.size())));
    }
  }

  /** Judges the views of one engine, allowing no delay at all. */
  void checkExact(VirtualCluster.Node node) {
    check(node, 0, 0);
  }

  void kill(VirtualCluster.Node node) {
    cluster.kill(node);
    actors.values().stream()
        .filter(actor -> actor.node.equals(node))
        .forEach(actor -> record(actor, null, null));
  }

  /** As when the clients of one server resume on another. The first isn't told. */
  void moveAll(VirtualCluster.Node from, VirtualCluster.Node to) {
    RecordingClient client = new CheckedClient(to.engine);
    clients.computeIfAbsent(to, key -> new ArrayList<>()).add(client);
    for (Actor actor : actors.values()) {
      if (actor.node.equals(from) && actor.exists()) {
        Actor.Version latest = actor.latest();
        actor.body =
            to.engine.add(
                client.viewer,
                actor.id,
                actor.body.epoch() + 1,
                latest.profile(),
                latest.situation());
        actor.node = to;
        actor.client = client;
        actor.takenOver = true;
      }
    }
  }

  long living() {
    return actors.values().stream().filter(Actor::exists).count();
  }

  Profile plainProfile() {
    return Profile.ofAura(random.nextInt(8) == 0 ? 0 : random.nextDouble(5, 60))
        .withMaxSpeed(random.nextInt(8) == 0 ? 0 : random.nextDouble(5, 100))
        .withWorld(random.nextInt(8) == 0 ? "dungeon" : "");
  }

  /** Spectators, masts and their listeners, teams, zones and margins, among plain objects. */
  Profile richProfile() {
    Profile plain = plainProfile();
    return switch (random.nextInt(12)) {
      case 0 -> Profile.withoutAura().withSenses(Map.of("presence", 80.0)).withMaxSpeed(30);
      case 1 -> plain.withEmits(Map.of("radio", 400.0));
      case 2, 3 -> plain.withSenses(Map.of("radio", 0.0));
      case 4 -> plain.withEmits(Map.of("red", 1e9)).withSenses(Map.of("red", 0.0));
      case 5 -> plain.withBox(new Vector(random.nextDouble(200), random.nextDouble(30), 5));
      case 6, 7 -> plain.withMargin(random.nextDouble(20));
      case 8 -> plain.withEmits(Map.of("presence", 3.0));
      default -> plain;
    };
  }

  private void spawn(VirtualCluster.Node node) {
    List<RecordingClient> here = clients.computeIfAbsent(node, key -> new ArrayList<>());
    if (here.isEmpty() || random.nextInt(3) == 0) {
      here.add(new CheckedClient(node.engine));
    }
    Actor actor = new Actor("o" + ids++, node, here.get(random.nextInt(here.size())));
    Profile profile = profiles.get();
    Situation start = new Situation(anywhere(), null, State.EMPTY);
    actor.body = node.engine.add(actor.client.viewer, actor.id, 1, profile, start);
    actor.disturbedAt = cluster.now;
    actors.put(actor.id, actor);
    record(actor, profile, start);
    new Walk(actor).schedule();
  }

  private Vector anywhere() {
    return new Vector(
        random.nextDouble(-side / 2, side / 2),
        random.nextDouble(-side / 2, side / 2),
        random.nextDouble(20));
  }

  private void record(Actor actor, Profile profile, Situation situation) {
    actor.history.add(new Actor.Version(cluster.now, profile, situation));
  }

  private long delay() {
    return cluster.maxDelay + 2 * cluster.tickNanos();
  }

  private void afterTick(VirtualCluster.Node node) {
    clients.getOrDefault(node, List.of()).forEach(RecordingClient::takeUpdates);
    if (checking) {
      check(node, delay(), 2 * delay());
    }
  }

  private void check(VirtualCluster.Node node, long delay, long excuse) {
    for (Actor observer : actors.values()) {
      if (observer.node.equals(node) && observer.exists()) {
        for (Actor other : actors.values()) {
          if (!other.equals(observer)) {
            boolean local = other.node.equals(node);
            BruteForce.check(observer, other, cluster.now, local ? 0 : delay, local ? 0 : excuse);
          }
        }
      }
    }
  }

  private final class CheckedClient extends RecordingClient {
    CheckedClient(Engine engine) {
      super(engine);
    }

    @Override
    public void entered(Body observer, Body seen) {
      super.entered(observer, seen);
      enters++;
      if (checking) {
        BruteForce.checkEnter(
            actors.get(observer.id()),
            actors.get(seen.id()),
            seen.situation(),
            cluster.now,
            delay());
      }
    }
  }

  /** Heads for random waypoints at exactly top speed, with rests. */
  private final class Walk {
    private final Actor actor;
    private final long interval =
        INTERVALS_MILLIS[random.nextInt(INTERVALS_MILLIS.length)] * VirtualCluster.MILLIS;
    private long dueAt = cluster.now;
    private Vector goal = anywhere();
    private long restUntil;

    Walk(Actor actor) {
      this.actor = actor;
    }

    void schedule() {
      dueAt += interval;
      cluster.after(dueAt + random.nextLong(JITTER) - cluster.now, this::publish);
    }

    private void publish() {
      if (!actor.exists()) {
        return;
      }
      schedule();
      if (frozen || actor.node.paused) {
        return;
      }
      if (random.nextDouble() < disturbanceRate * interval / 1e9) {
        disturb();
      } else if (random.nextDouble() < 0.05 * interval / 1e9) {
        restUntil = cluster.now + random.nextLong(15 * VirtualCluster.SECONDS);
      } else {
        moveTo(cluster.now < restUntil ? actor.latest().situation().position() : step());
      }
    }

    private Vector step() {
      Vector at = actor.latest().situation().position();
      double dx = goal.x() - at.x();
      double dy = goal.y() - at.y();
      double dz = goal.z() - at.z();
      double share =
          actor.latest().profile().maxSpeed()
              * interval
              / 1e9
              / Math.sqrt(dx * dx + dy * dy + dz * dz);
      if (share >= 1) {
        goal = anywhere();
        return at;
      }
      return new Vector(at.x() + share * dx, at.y() + share * dy, at.z() + share * dz);
    }

    private void moveTo(Vector position) {
      Engine engine = actor.node.engine;
      Situation old = actor.latest().situation();
      boolean fidgets = random.nextDouble() < 0.2 * interval / 1e9;
      State state = fidgets ? State.of(new byte[] {(byte) random.nextInt()}) : old.state();
      Vector heading = fidgets ? goal : old.heading();
      engine.move(actor.body, position.x(), position.y(), position.z());
      engine.setState(actor.body, state);
      if (heading != null) {
        engine.setHeading(actor.body, heading);
      }
      moves += position.equals(old.position()) ? 0 : 1;
      record(actor, actor.latest().profile(), new Situation(position, heading, state));
    }

    private void disturb() {
      actor.disturbedAt = cluster.now;
      switch (random.nextInt(actor.takenOver ? 2 : 3)) {
        case 0 -> moveTo(anywhere());
        case 1 -> {
          Profile changed = profiles.get().withWorld(actor.latest().profile().world());
          actor.node.engine.change(actor.body, changed);
          record(actor, changed, actor.latest().situation());
        }
        default -> {
          actor.node.engine.remove(actor.body);
          record(actor, null, null);
          populate(1);
        }
      }
    }
  }
}
