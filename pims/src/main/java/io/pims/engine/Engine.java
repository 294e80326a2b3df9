package io.pims.engine;

import io.pims.link.Description;
import io.pims.link.Event;
import io.pims.link.Message;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.predict.PeerClock;
import io.pims.predict.Predictor;
import io.pims.predict.Timing;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One server's interest management: it holds objects, works out what each sees, and exchanges with
 * other engines only what they could need.
 *
 * <p>A single-writer state machine with no threads, I/O or clock of its own. Call it from one
 * thread at a time. Changes take effect at the next {@link #tick}, or sooner, so any call may reach
 * a listener. Times are nanoseconds on any clock that never goes back, such as {@link
 * System#nanoTime}; engines need not share one.
 */
public final class Engine {
  private final Counters counters = new Counters();
  private final Bodies bodies = new Bodies();
  private final Views views = new Views(bodies);
  private final Pacer pacer = new Pacer();
  private final Handovers handovers = new Handovers(bodies, views);
  private final Owners owners;
  private final Cluster cluster;
  private boolean hasUnsentEvents;
  private boolean started;
  private long startNanos;
  private double now;

  Engine(
      long self,
      EngineSettings settings,
      ChannelOutput channel,
      BiFunction<Timing, PeerClock, Predictor> predictors) {
    Timing timing = settings.timing();
    owners = new Owners(timing, bodies, views);
    cluster =
        new Cluster(
            self,
            new Parts(timing, bodies, owners, views, handovers, counters, predictors),
            channel);
  }

  /**
   * An engine that finds its peers by hearing them on the channel.
   *
   * @param self names this engine to the others; pick a new random one at each start
   */
  public static Engine inCluster(long self, EngineSettings settings, ChannelOutput channel) {
    return new Engine(self, settings, channel, Predictor::new);
  }

  /** An engine without peers. */
  public static Engine alone() {
    return inCluster(0, EngineSettings.defaults(), new Nowhere());
  }

  /** A new client. It needs no closing: remove its objects and let go of it. */
  public Viewer viewer(ViewListener listener) {
    return new Viewer(listener, counters, pacer, bodies, views.watchers);
  }

  /**
   * Adds an object, taking it over if another server has it under a lower epoch.
   *
   * @throws IllegalArgumentException if the id is known with this epoch or a higher one
   */
  public Body add(Viewer owner, String id, long epoch, Profile profile, Situation situation) {
    if (hasUnsentEvents && bodies.find(id) != null) {
      // They were sent before the takeover, so they must reach the object on its old server.
      step(false);
    }
    Body known = bodies.find(id);
    Ghost former = known == null ? null : known.ghost;
    Body body = owners.claim(new Description(id, epoch, profile, 0), null);
    if (body == null) {
      throw new IllegalArgumentException(id + " exists with an epoch of " + epoch + " or higher");
    }
    owners.adopt(body, owner, now);
    if (former != null) {
      handovers.arrive(requireOwn(body), former.from());
    }
    bodies.move(body, situation.position().x(), situation.position().y(), situation.position().z());
    bodies.setState(body, situation.state());
    if (situation.heading() != null) {
      bodies.setHeading(body, situation.heading());
    }
    return body;
  }

  /** A jump, or for a swept object a straight path. */
  public void move(Body body, double x, double y, double z) {
    move(body, x, y, z, body.profile.swept());
  }

  /** A jump, even for a swept object. */
  public void teleport(Body body, double x, double y, double z) {
    move(body, x, y, z, false);
  }

  /** Sends an event to every object that is in range of this one for that kind. */
  public void send(Body sender, String kind, State data, boolean reliable) {
    Own own = requireOwn(sender);
    sender.events += reliable ? 1 : 0;
    Event event = new Event(kind, data, reliable, sender.events);
    bodies.deeds(sender).events.add(event);
    own.deeds().events.add(event);
    hasUnsentEvents = true;
  }

  public void setState(Body body, State state) {
    requireOwn(body);
    bodies.setState(body, state);
  }

  public void setHeading(Body body, Vector heading) {
    requireOwn(body);
    bodies.setHeading(body, heading);
  }

  /** Replaces an object's profile. Its name, type and world must stay. */
  public void change(Body body, Profile profile) {
    Own own = requireOwn(body);
    Profile old = body.profile;
    if (!profile.name().equals(old.name())
        || !profile.type().equals(old.type())
        || !profile.world().equals(old.world())) {
      throw new IllegalArgumentException(
          "the name, type and world of " + body.id() + " can't change");
    }
    if (!profile.equals(old)) {
      finishDeeds(own);
      bodies.reshape(body, profile);
    }
  }

  /** Its own leaves are reported at once, and those of its observers at the next tick. */
  public void remove(Body body) {
    finishDeeds(requireOwn(body));
    owners.remove(body, LeaveReason.REMOVED);
  }

  /**
   * Prepares to hand an object over. Leave it unchanged from here on, and after a sync, {@link
   * #add} it to another engine. It is {@linkplain ViewListener#superseded superseded} once it has
   * heard here every event that it won't hear there, and no observer sees it leave.
   */
  public void offer(Body body) {
    Own own = requireOwn(body);
    if (own.handover != null) {
      handovers.complete(own.handover);
    }
    own.handover = new Handover(own, false);
  }

  /** Any server's object with that id, or null. */
  public @Nullable Body knownObject(String id) {
    return bodies.find(id);
  }

  /** This engine's object with that id, or null. */
  public @Nullable Body ownObject(String id) {
    Body body = bodies.find(id);
    return body == null || body.own == null ? null : body;
  }

  /** Visits this engine's objects. The visitor must not add or remove any. */
  public void forEachOwn(Consumer<Body> visitor) {
    for (int handle = 0; handle < owners.own().end(); handle++) {
      Own own = owners.own().get(handle);
      if (own != null && own.body.own == own) {
        visitor.accept(own.body);
      }
    }
  }

  /** Whether some peer is sent every move of one of this engine's objects. Needs no search. */
  public boolean isStreamed(Body body) {
    return cluster.isStreamed(requireOwn(body));
  }

  /**
   * How one of this engine's objects stands toward each peer. Asking changes nothing that is sent.
   */
  public List<Outlook> outlooks(Body body) {
    return cluster.outlooks(requireOwn(body));
  }

  /** Visits what one of this engine's objects sees, as of the last tick. */
  public void forEachSeen(Body observer, Consumer<Body> visitor) {
    bodies.forEach(requireOwn(observer).seen, visitor);
  }

  /** Takes a message that another engine sent. One that can't be read is counted and dropped. */
  public void receive(byte[] message, long nowNanos) {
    cluster.receive(message, advanceTo(nowNanos));
  }

  /**
   * Whether a sync is waiting for this message, so that it deserves a tick at once. Thread-safe.
   */
  public static boolean isUrgent(byte[] message) {
    return Message.isUrgent(message);
  }

  /** Brings the views up to date and tells the peers what they need. */
  public void tick(long nowNanos) {
    advanceTo(nowNanos);
    step(true);
  }

  /**
   * Starts a sync. When {@link #syncedUpTo} reaches the result, the views hold everything that this
   * engine and every reachable one had been given before this call.
   */
  public long requestSync() {
    return cluster.requestSync();
  }

  public long syncedUpTo() {
    return cluster.syncedUpTo();
  }

  /** Tells the peers that this engine is stopping, so that they needn't wait to notice. */
  public void sayGoodbye() {
    cluster.sayGoodbye();
  }

  /** How many other engines are reachable both ways. */
  public int peers() {
    return cluster.peersUp();
  }

  /** Whether the engine that calls itself {@code id} is one of the {@link #peers}. */
  public boolean hasPeer(long id) {
    return cluster.isUp(id);
  }

  /** How many objects this engine owns, as of the last tick. */
  public int ownObjects() {
    return owners.own().size();
  }

  /** How many objects it knows of in the whole cluster. */
  public int knownObjects() {
    return bodies.size();
  }

  /** How many times one of its objects sees an object. */
  public int pairsInView() {
    return views.pairs.count();
  }

  /**
   * Bounds the memory that views take, counting each overlap as two pairs. At the bound no new pair
   * starts, and {@link #isAtPairLimit} asks the caller to remove some objects.
   */
  public void limitPairs(long most) {
    views.limitPairs(most);
  }

  /** Whether the last tick held enters back. They come once there is room. */
  public boolean isAtPairLimit() {
    return !views.isComplete();
  }

  public long count(EngineCounter counter) {
    return counters.get(counter);
  }

  private void move(Body body, double x, double y, double z, boolean swept) {
    Own own = requireOwn(body);
    if (!Double.isFinite(x) || !Double.isFinite(y) || !Double.isFinite(z)) {
      throw new IllegalArgumentException(
          "a position must be finite, got [" + x + ", " + y + ", " + z + "]");
    }
    if (x == body.x && y == body.y && z == body.z) {
      return;
    }
    if (own.deeds != null && !(swept && own.deeds.canSweepOn())) {
      finishDeeds(own);
    }
    if (swept) {
      bodies.deeds(body).sweep(body, x, y, z);
      own.sweep(x, y, z);
    }
    bodies.move(body, x, y, z);
  }

  /** Ticks early rather than let a change overwrite where a path ended or an event was sent. */
  private void finishDeeds(Own own) {
    if (own.deeds != null) {
      step(false);
    }
  }

  private void step(boolean whole) {
    cluster.advance(now);
    views.update();
    pacer.releaseDue();
    cluster.send(now, whole);
    hasUnsentEvents = false;
  }

  private double advanceTo(long nowNanos) {
    if (!started) {
      started = true;
      startNanos = nowNanos;
    }
    now = Math.max(now, (nowNanos - startNanos) / 1e9);
    pacer.now = now;
    return now;
  }

  private Own requireOwn(Body body) {
    Own own = body.own;
    if (own == null || own.handle >= owners.own().end() || owners.own().get(own.handle) != own) {
      throw new IllegalArgumentException(body.id() + " is not an object of this engine");
    }
    return own;
  }

  private static final class Nowhere implements ChannelOutput {
    @Override
    public void admin(byte[] message) {}

    @Override
    public void apum(long to, byte[] message) {}

    @Override
    public void pum(long to, byte[] message) {}
  }
}
