package io.pims.engine.tick;

import io.pims.fanout.ClientView;
import io.pims.fanout.FanOut;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.ownership.Ownership;
import io.pims.predict.Predictor;
import io.pims.predict.Timing;
import io.pims.replication.Replicas;
import io.pims.replication.Replication;
import io.pims.store.Action;
import io.pims.store.ObjectStore;
import io.pims.store.Statistics;
import io.pims.visibility.ViewChanges;
import io.pims.visibility.Visibility;

/**
 * One server's interest management, as a single-writer state machine with no threads, I/O or clock.
 * Commands and peers' messages only write to the store; {@link #tick} does all the work.
 *
 * @param <C> what the host knows a client by
 */
public final class Pipeline<C> {
  private final long self;
  private final Statistics statistics = new Statistics();
  private final ObjectStore store = new ObjectStore();
  private final Visibility visibility = new Visibility(store);
  private final FanOut<C> fanOut = new FanOut<>(store, visibility, statistics);
  private final Ownership ownership;
  private final Replication replication;
  private long sweptMoves;
  private boolean started;
  private long startNanos;
  private double now;

  public Pipeline(Replication.Settings settings) {
    self = settings.self();
    Replicas replicas = new Replicas();
    ownership = new Ownership(self, store, replicas);
    replication = new Replication(settings, store, replicas, ownership, statistics);
  }

  /** An engine without peers. */
  public static <C> Pipeline<C> alone(Timing timing) {
    return new Pipeline<>(
        new Replication.Settings(0, timing, (lane, to, message) -> {}, Predictor::new));
  }

  /** Runs each phase once. The result, and what it names in the store, last until the next tick. */
  public ViewChanges tick(long nowNanos) {
    advanceTo(nowNanos);
    replication.checkLinks(now);
    ownership.completeHandovers(replication.openServers(), now);
    visibility.match();
    ViewChanges changes = visibility.select();
    fanOut.distribute(changes, now);
    replication.replicate(visibility.passes());
    store.endTick();
    return changes;
  }

  /** Takes a message that another engine sent. */
  public void receive(byte[] message, long nowNanos) {
    advanceTo(nowNanos);
    replication.receive(message, now);
  }

  /** Whether an object with that id and epoch can be added. */
  public boolean wins(String id, long epoch) {
    return ownership.wins(id, epoch);
  }

  /**
   * Adds an object and returns its handle, taking it over if it is known under a lower epoch.
   *
   * @throws IllegalArgumentException if the id is known with this epoch or a higher one
   */
  public int add(ClientView<C> owner, String id, long epoch, Profile profile, Situation situation) {
    if (!wins(id, epoch)) {
      throw new IllegalArgumentException(id + " exists with an epoch of " + epoch + " or higher");
    }
    Vector at = situation.position();
    int handle = ownership.adopt(id, epoch, profile, at, made -> fanOut.assign(owner, made));
    teleport(handle, at.x(), at.y(), at.z());
    store.setState(handle, situation.state());
    if (situation.heading() != null) {
      store.setHeading(handle, situation.heading());
    }
    return handle;
  }

  /** A jump, or for a swept object a straight path. */
  public void move(int handle, double x, double y, double z) {
    Vector start =
        store.isSwept(handle)
            ? new Vector(store.x(handle), store.y(handle), store.z(handle))
            : null;
    if (store.move(handle, x, y, z) && start != null) {
      store.log().add(new Action.SweptMove(self, ++sweptMoves, start, store.sample(handle)));
    }
  }

  /** A jump, even for a swept object. */
  public void teleport(int handle, double x, double y, double z) {
    store.move(handle, x, y, z);
  }

  /** Sends an event to every object that is in range of this one for that kind. */
  public void send(int handle, String kind, State data, boolean reliable) {
    store.log().add(new Action.Broadcast(self, store.sample(handle), kind, data, reliable));
  }

  public void change(int handle, Profile profile) {
    if (!profile.equals(store.profile(handle))) {
      store.setProfile(handle, profile);
    }
  }

  public void remove(int handle) {
    ownership.remove(handle);
  }

  /** Prepares to hand an object over: see {@link io.pims.engine.Engine#offer}. */
  public void offer(int handle) {
    ownership.offer(handle);
  }

  public ObjectStore store() {
    return store;
  }

  public Visibility visibility() {
    return visibility;
  }

  public FanOut<C> fanOut() {
    return fanOut;
  }

  public Replication replication() {
    return replication;
  }

  public Statistics statistics() {
    return statistics;
  }

  private void advanceTo(long nowNanos) {
    if (!started) {
      started = true;
      startNanos = nowNanos;
    }
    now = Math.max(now, (nowNanos - startNanos) / 1e9);
  }
}
