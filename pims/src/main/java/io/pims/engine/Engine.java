package io.pims.engine;

import io.pims.engine.tick.Pipeline;
import io.pims.link.LinkMessage;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.predict.Predictor;
import io.pims.replication.LaneOutput;
import io.pims.replication.PeerOutlook;
import io.pims.replication.Replication;
import io.pims.store.Action;
import io.pims.store.LeaveCause;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import io.pims.store.Statistics;
import io.pims.visibility.ViewChanges;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One server's interest management: it holds objects, works out what each sees, and exchanges with
 * other engines only what they could need.
 *
 * <p>A single-writer state machine with no threads, I/O or clock of its own. Call it from one
 * thread at a time. Changes take effect at the next {@link #tick}, which then calls the listeners.
 * Times are nanoseconds on any clock that never goes back, such as {@link System#nanoTime}; engines
 * need not share one.
 */
public final class Engine {
  private final Pipeline<Viewer> pipeline;
  private final ObjectStore store;
  private final Bodies bodies;
  private final MovedBodies moved;
  private long ticks;

  Engine(Pipeline<Viewer> pipeline) {
    this.pipeline = pipeline;
    store = pipeline.store();
    bodies = new Bodies(store);
    moved = new MovedBodies(bodies);
  }

  /**
   * An engine that finds its peers by hearing them on the channel.
   *
   * @param self names this engine to the others; pick a new random one at each start
   */
  public static Engine inCluster(long self, EngineSettings settings, ChannelOutput channel) {
    return new Engine(
        new Pipeline<>(
            new Replication.Settings(self, settings.timing(), lanesOf(channel), Predictor::new)));
  }

  /** An engine without peers. */
  public static Engine alone() {
    return new Engine(Pipeline.alone(EngineSettings.defaults().timing()));
  }

  static LaneOutput lanesOf(ChannelOutput channel) {
    return (lane, to, message) -> {
      switch (lane) {
        case ADMIN -> channel.admin(message);
        case APUM -> channel.apum(to, message);
        case PUM -> channel.pum(to, message);
      }
    };
  }

  /** A new client. It needs no closing: remove its objects and let go of it. */
  public Viewer viewer(ViewListener listener) {
    return new Viewer(listener, pipeline.fanOut(), bodies, moved);
  }

  /**
   * Adds an object, taking it over if another server has it under a lower epoch.
   *
   * @throws IllegalArgumentException if the id is known with this epoch or a higher one
   */
  public Body add(Viewer owner, String id, long epoch, Profile profile, Situation situation) {
    Body body = bodies.get(pipeline.add(owner.view, id, epoch, profile, situation));
    body.isOwn = true;
    return body;
  }

  /** A jump, or for a swept object a straight path. */
  public void move(Body body, double x, double y, double z) {
    if (mayMove(body, x, y, z)) {
      int logged = store.log().size();
      pipeline.move(body.index(), x, y, z);
      if (store.log().size() > logged) {
        body.sweptBeforeTick = ticks;
      }
    }
  }

  /** A jump, even for a swept object. */
  public void teleport(Body body, double x, double y, double z) {
    if (mayMove(body, x, y, z)) {
      pipeline.teleport(body.index(), x, y, z);
    }
  }

  /** Sends an event to every object that is in range of this one for that kind. */
  public void send(Body sender, String kind, State data, boolean reliable) {
    if (mayChange(sender)) {
      pipeline.send(sender.index(), kind, data, reliable);
    }
  }

  public void setState(Body body, State state) {
    if (mayChange(body)) {
      store.setState(body.index(), state);
    }
  }

  public void setHeading(Body body, Vector heading) {
    if (mayChange(body)) {
      store.setHeading(body.index(), heading);
    }
  }

  /** Replaces an object's profile. Its name, type and world must stay. */
  public void change(Body body, Profile profile) {
    boolean mayChange = mayChange(body);
    Profile old = body.profile();
    if (!profile.name().equals(old.name())
        || !profile.type().equals(old.type())
        || !profile.world().equals(old.world())) {
      throw new IllegalArgumentException(
          "the name, type and world of " + body.id() + " can't change");
    }
    if (mayChange) {
      pipeline.change(body.index(), profile);
    }
  }

  /**
   * Its own leaves are reported at once, and those of its observers at the next tick. If it has
   * made a swept move since the last tick, its own leaves wait too, behind what that move met.
   */
  public void remove(Body body) {
    if (mayChange(body)) {
      body.isOwn = false;
      pipeline.remove(body.index());
      if (body.sweptBeforeTick != ticks) {
        ViewChanges leaves = pipeline.visibility().blind(body.index());
        pipeline.fanOut().apply(leaves);
        tellListeners(leaves);
      }
    }
  }

  /**
   * Prepares to hand an object over. Leave it unchanged from here on, and after a sync, {@link
   * #add} it to another engine. It is {@linkplain ViewListener#superseded superseded} once it has
   * heard here every event that it won't hear there, and no observer sees it leave.
   */
  public void offer(Body body) {
    if (mayChange(body)) {
      pipeline.offer(body.index());
    }
  }

  /** Any server's object with that id, or null. */
  public @Nullable Body knownObject(String id) {
    int handle = store.find(id);
    return handle == ObjectStore.NONE ? null : bodies.get(handle);
  }

  /** This engine's object with that id, or null. */
  public @Nullable Body ownObject(String id) {
    Body body = knownObject(id);
    return body != null && store.isLocal(body.index()) ? body : null;
  }

  /** Visits this engine's objects. The visitor must not add or remove any. */
  public void forEachOwn(Consumer<Body> visitor) {
    for (int handle = 0; handle < store.end(); handle++) {
      if (store.isLocal(handle)) {
        visitor.accept(bodies.get(handle));
      }
    }
  }

  /** Whether some peer is sent every move of one of this engine's objects. Needs no search. */
  public boolean isStreamed(Body body) {
    return pipeline.replication().isStreamed(requireOwn(body));
  }

  /**
   * How one of this engine's objects stands toward each peer. Asking changes nothing that is sent.
   */
  public List<Outlook> outlooks(Body body) {
    List<Outlook> outlooks = new ArrayList<>();
    for (PeerOutlook each : pipeline.replication().outlooks(requireOwn(body))) {
      Outlook.Tier tier = Outlook.Tier.valueOf(each.tier().name());
      outlooks.add(new Outlook(each.server(), tier, each.aubvSeconds()));
    }
    return outlooks;
  }

  /** Visits what one of this engine's objects sees, as of the last tick. */
  public void forEachSeen(Body observer, Consumer<Body> visitor) {
    for (int seen : pipeline.visibility().seenBy(requireOwn(observer))) {
      visitor.accept(bodies.get(seen));
    }
  }

  /** Takes a message that another engine sent. One that can't be read is counted and dropped. */
  public void receive(byte[] message, long nowNanos) {
    pipeline.receive(message, nowNanos);
  }

  /**
   * Whether a sync is waiting for this message, so that it deserves a tick at once. Thread-safe.
   */
  public static boolean isUrgent(byte[] message) {
    return LinkMessage.isUrgent(message);
  }

  /** Brings the views up to date and tells the peers what they need. */
  public void tick(long nowNanos) {
    ticks++;
    tellListeners(pipeline.tick(nowNanos));
    IntArrayList woken = pipeline.fanOut().woken();
    for (int i = 0; i < woken.size(); i++) {
      Viewer viewer = pipeline.fanOut().view(woken.getInt(i)).client();
      if (viewer.hasUpdates()) {
        viewer.listener.updatesWaiting();
      }
    }
    bodies.retireRemoved();
  }

  /**
   * Starts a sync. When {@link #syncedUpTo} reaches the result, the views hold everything that this
   * engine and every reachable one had been given before this call.
   */
  public long requestSync() {
    return pipeline.replication().requestSync();
  }

  public long syncedUpTo() {
    return pipeline.replication().syncedUpTo();
  }

  /** Tells the peers that this engine is stopping, so that they needn't wait to notice. */
  public void sayGoodbye() {
    pipeline.replication().sayGoodbye();
  }

  /** How many other engines are reachable both ways. */
  public int peers() {
    return pipeline.replication().peersUp();
  }

  /** Whether the engine that calls itself {@code id} is one of the {@link #peers}. */
  public boolean hasPeer(long id) {
    return pipeline.replication().isUp(id);
  }

  /** How many objects this engine owns. */
  public int ownObjects() {
    return store.localCount();
  }

  /** How many objects it knows of in the whole cluster. */
  public int knownObjects() {
    return store.size();
  }

  /** How many times one of its objects sees an object. */
  public int pairsInView() {
    return (int) pipeline.visibility().pairCount();
  }

  /**
   * Bounds the memory that views take. At the bound no new pair starts, and {@link #isAtPairLimit}
   * asks the caller to remove some objects.
   */
  public void limitPairs(long most) {
    pipeline.visibility().limitPairs(most);
  }

  /** Whether the last tick held enters back. They come once there is room. */
  public boolean isAtPairLimit() {
    return pipeline.visibility().isAtPairLimit();
  }

  public long count(EngineCounter counter) {
    Statistics statistics = pipeline.statistics();
    return switch (counter) {
      case PUM_RECORDS -> statistics.pumRecords;
      case LOCAL_APUM_RECORDS -> statistics.localApumRecords;
      case ADMIN_APUM_RECORDS -> statistics.adminApumRecords;
      case BROKEN_PROMISES -> statistics.brokenPromises;
      case UPDATES_DROPPED -> statistics.updatesDropped;
      case UPDATES_PACED -> statistics.updatesPaced;
      case SNAPSHOTS -> statistics.snapshots;
      case LINK_GAPS -> statistics.linkGaps;
      case PEERS_LOST -> statistics.peersLost;
      case MALFORMED_MESSAGES -> statistics.malformedMessages;
    };
  }

  private void tellListeners(ViewChanges changes) {
    for (int i = 0; i < changes.size(); i++) {
      ViewListener listener = pipeline.fanOut().view(changes.client(i)).client().listener;
      Body observer = bodies.get(changes.observer(i));
      switch (changes.kind(i)) {
        case ENTER -> enter(listener, observer, bodies.get(changes.seen(i)), changes.enteredAs(i));
        case LEAVE -> listener.left(observer, bodies.get(changes.seen(i)), of(changes.cause(i)));
        case EVENT -> {
          Action.Broadcast event = changes.event(i);
          Body sender = bodies.get(changes.seen(i));
          sender.pinned = event.sender();
          listener.heard(observer, sender, event.kind(), event.data(), event.reliable());
          sender.pinned = null;
        }
        case SUPERSEDED -> {
          observer.isOwn = store.isLocal(observer.index());
          listener.superseded(observer);
        }
        case REQUESTED, DISOWNED -> {}
      }
    }
  }

  private static void enter(
      ViewListener listener, Body observer, Body seen, @Nullable ObjectSample enteredAs) {
    if (enteredAs == null) {
      listener.entered(observer, seen);
    } else {
      seen.pinned = enteredAs;
      listener.entered(observer, seen);
      seen.pinned = null;
    }
  }

  private static LeaveReason of(LeaveCause cause) {
    return switch (cause) {
      case RANGE -> LeaveReason.RANGE;
      case REMOVED -> LeaveReason.REMOVED;
      case LOST -> LeaveReason.LOST;
    };
  }

  private boolean mayMove(Body body, double x, double y, double z) {
    boolean mayChange = mayChange(body);
    if (!Double.isFinite(x) || !Double.isFinite(y) || !Double.isFinite(z)) {
      throw new IllegalArgumentException(
          "a position must be finite, got [" + x + ", " + y + ", " + z + "]");
    }
    return mayChange;
  }

  /** False for an object that a peer has just taken, of which the caller hears at the next tick. */
  private boolean mayChange(Body body) {
    return store.isLocal(requireOwn(body));
  }

  private int requireOwn(Body body) {
    if (!body.isOwn || !body.isIn(store)) {
      throw new IllegalArgumentException(body.id() + " is not an object of this engine");
    }
    return body.index();
  }
}
