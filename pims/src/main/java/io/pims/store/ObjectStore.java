package io.pims.store;

import io.pims.model.Profile;
import io.pims.model.State;
import io.pims.model.Vector;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Every object that an engine knows, by handle. Commands and peers' messages only write here; the
 * phases of the next tick read what has {@linkplain #changed changed} and the {@linkplain #log
 * log}.
 *
 * <p>A removed object stays readable until the end of the tick after the one that removes it. Only
 * then is its handle used again.
 */
public final class ObjectStore {
  /** No handle, and no client. */
  public static final int NONE = -1;

  // What has changed since the last tick.
  public static final int POSITION = 1;
  public static final int STATE = 2;
  public static final int HEADING = 4;
  public static final int VISIBLE = POSITION | STATE | HEADING;

  /** Its profile, owner or existence, or whether its position is exact. */
  public static final int SHAPE = 8;

  // Lasting flags.
  private static final int INEXACT = 1;
  private static final int SWEPT = 2;
  private static final int BOXED = 4;
  private static final int REMOVED = 8;
  private static final int LOST = 16;

  /** Numbers for each object in {@link #spheres}: x, y, z, and its {@link #plainAura}. */
  private static final int SPHERE = 4;

  private static final Profile UNUSED = Profile.withoutAura();

  private final Object2IntOpenHashMap<String> handles = new Object2IntOpenHashMap<>();
  private final MemoryAccount memory = new MemoryAccount();
  private final PositionHistory history = new PositionHistory();
  private final IntArrayList changed = new IntArrayList();
  private final List<Action> log = new ArrayList<>();
  private final IntArrayList retired = new IntArrayList();
  private final IntArrayList free = new IntArrayList();

  // For an id that goes and comes back within a tick.
  private final Object2IntOpenHashMap<String> removedById = new Object2IntOpenHashMap<>();
  private final Int2IntOpenHashMap predecessors = new Int2IntOpenHashMap();

  private double[] spheres = {};
  private String[] ids = {};
  private String[] worlds = {};
  private Profile[] profiles = {};
  private State[] states = {};
  private @Nullable Vector[] headings = {};
  private long[] epochs = {};
  private long[] revisions = {};
  private int[] clients = {};
  private byte[] flags = {};
  private byte[] changes = {};
  private int end;
  private int localCount;
  private long lastRevision;

  public ObjectStore() {
    handles.defaultReturnValue(NONE);
    removedById.defaultReturnValue(NONE);
    predecessors.defaultReturnValue(NONE);
  }

  /** The handle of the object with that id, or {@link #NONE}. */
  public int find(String id) {
    return handles.getInt(id);
  }

  public int size() {
    return handles.size();
  }

  public int localCount() {
    return localCount;
  }

  /** One more than the highest handle so far. */
  public int end() {
    return end;
  }

  public MemoryAccount memory() {
    return memory;
  }

  public String id(int handle) {
    return ids[handle];
  }

  public double x(int handle) {
    return spheres[SPHERE * handle];
  }

  public double y(int handle) {
    return spheres[SPHERE * handle + 1];
  }

  public double z(int handle) {
    return spheres[SPHERE * handle + 2];
  }

  /** The aura of a point that has nothing else to see or be seen by; NaN for any other object. */
  public double plainAura(int handle) {
    return spheres[SPHERE * handle + 3];
  }

  public boolean shareWorld(int a, int b) {
    return worlds[a].equals(worlds[b]);
  }

  public Profile profile(int handle) {
    return profiles[handle];
  }

  public State state(int handle) {
    return states[handle];
  }

  public @Nullable Vector heading(int handle) {
    return headings[handle];
  }

  public long epoch(int handle) {
    return epochs[handle];
  }

  /** Differs after every change, and between objects. */
  public long revision(int handle) {
    return revisions[handle];
  }

  /** The client that owns it, or owned it until its removal; {@link #NONE} for a peer's object. */
  public int client(int handle) {
    return clients[handle];
  }

  public boolean isLocal(int handle) {
    return clients[handle] != NONE && !isRemoved(handle);
  }

  /** Whether the position is the owner's latest, give or take the link's delay. */
  public boolean isExact(int handle) {
    return (flags[handle] & INEXACT) == 0;
  }

  public boolean isSwept(int handle) {
    return (flags[handle] & SWEPT) != 0;
  }

  public boolean isBoxed(int handle) {
    return (flags[handle] & BOXED) != 0;
  }

  public boolean isRemoved(int handle) {
    return (flags[handle] & REMOVED) != 0;
  }

  /** Why an observer that stops seeing the object now does so. */
  public LeaveCause leaveCause(int handle) {
    if (!isRemoved(handle)) {
      return LeaveCause.RANGE;
    }
    return (flags[handle] & LOST) != 0 ? LeaveCause.LOST : LeaveCause.REMOVED;
  }

  /** The object that had the same id earlier in this tick, or {@link #NONE}. */
  public int predecessor(int handle) {
    return predecessors.isEmpty() ? NONE : predecessors.get(handle);
  }

  public ObjectSample sample(int handle) {
    return new ObjectSample(
        handle,
        ids[handle],
        revisions[handle],
        profiles[handle],
        x(handle),
        y(handle),
        z(handle),
        states[handle],
        headings[handle]);
  }

  /**
   * The object where it was when that entry of the log was made; at -1, when the last tick ended.
   */
  public ObjectSample sampleAt(int handle, int logIndex) {
    return history.rewind(sample(handle), logIndex);
  }

  /** The objects that have changed since the last tick, each once. */
  public IntArrayList changed() {
    return changed;
  }

  public int changes(int handle) {
    return changes[handle];
  }

  public List<Action> log() {
    return log;
  }

  /** The objects that the last tick removed. */
  public IntArrayList retired() {
    return retired;
  }

  /** Makes an object that is yet to be {@linkplain #setOwner given an owner}. */
  public int create(String id, Profile profile, double x, double y, double z) {
    int handle = free.isEmpty() ? newHandle() : free.popInt();
    handles.put(id, handle);
    ids[handle] = id;
    states[handle] = State.EMPTY;
    clients[handle] = NONE;
    flags[handle] = 0;
    place(handle, x, y, z);
    adoptProfile(handle, profile);
    int predecessor = removedById.getInt(id);
    if (predecessor != NONE) {
      predecessors.put(handle, predecessor);
    }
    return handle;
  }

  /** {@code fromPeer} says that a local client takes the object from another server. */
  public void setOwner(int handle, long epoch, int client, boolean fromPeer) {
    localCount += (client == NONE ? 0 : 1) - (clients[handle] == NONE ? 0 : 1);
    clients[handle] = client;

    setFlag(handle, INEXACT, false);
    mark(handle, SHAPE);
    log.add(new Action.OwnerChange(handle, epochs[handle], epoch, client, fromPeer));
    epochs[handle] = epoch;
  }

  public void setProfile(int handle, Profile profile) {
    memory.charge(profiles[handle], -1);
    adoptProfile(handle, profile);
  }

  /** Returns whether that is somewhere else. */
  public boolean move(int handle, double x, double y, double z) {
    boolean moved = x != x(handle) || y != y(handle) || z != z(handle);
    if (moved) {
      history.leave(handle, x(handle), y(handle), z(handle), log.size());
      place(handle, x, y, z);
      mark(handle, POSITION);
    }
    return moved;
  }

  public void setState(int handle, State state) {
    if (!state.equals(states[handle])) {
      memory.chargeState(state.size() - states[handle].size());
      states[handle] = state;
      mark(handle, STATE);
    }
  }

  public void setHeading(int handle, Vector heading) {
    if (!heading.equals(headings[handle])) {
      headings[handle] = heading;
      mark(handle, HEADING);
    }
  }

  public void setExact(int handle, boolean exact) {
    if (exact != isExact(handle)) {
      setFlag(handle, INEXACT, !exact);
      mark(handle, SHAPE);
    }
  }

  public void remove(int handle, LeaveCause cause) {
    localCount -= clients[handle] == NONE ? 0 : 1;
    handles.removeInt(ids[handle]);
    removedById.put(ids[handle], handle);
    memory.charge(profiles[handle], -1);
    memory.chargeState(-states[handle].size());
    setFlag(handle, REMOVED, true);
    setFlag(handle, LOST, cause == LeaveCause.LOST);
    noteChange(handle, SHAPE);
    log.add(new Action.Removal(handle));
  }

  /** Every phase has taken in the changes and the log. */
  public void endTick() {
    while (!retired.isEmpty()) {
      release(retired.popInt());
    }
    for (int i = 0; i < changed.size(); i++) {
      int handle = changed.getInt(i);
      changes[handle] = 0;
      if (isRemoved(handle)) {
        retired.add(handle);
      }
    }
    history.clear(changed);
    changed.clear();
    log.clear();
    if (!removedById.isEmpty()) {
      removedById.clear();
      removedById.trim();
      predecessors.clear();
    }
  }

  private void adoptProfile(int handle, Profile profile) {
    Vector box = profile.box();
    boolean boxed = box.x() > 0 || box.y() > 0 || box.z() > 0;
    boolean plain =
        profile.hasAura()
            && profile.emits().isEmpty()
            && profile.senses().isEmpty()
            && profile.margin() == 0
            && !boxed;
    profiles[handle] = profile;
    // Interned, so that comparing two worlds seldom reads their text.
    worlds[handle] = profile.world().intern();
    spheres[SPHERE * handle + 3] = plain ? profile.aura() : Double.NaN;
    setFlag(handle, BOXED, boxed);
    setFlag(handle, SWEPT, profile.swept());
    memory.charge(profile, 1);
    mark(handle, SHAPE);
  }

  private void place(int handle, double x, double y, double z) {
    spheres[SPHERE * handle] = x;
    spheres[SPHERE * handle + 1] = y;
    spheres[SPHERE * handle + 2] = z;
  }

  private void setFlag(int handle, int flag, boolean set) {
    flags[handle] = (byte) (set ? flags[handle] | flag : flags[handle] & ~flag);
  }

  private void mark(int handle, int change) {
    noteChange(handle, change);
    revisions[handle] = ++lastRevision;
  }

  private void noteChange(int handle, int change) {
    if (changes[handle] == 0) {
      changed.add(handle);
    }
    changes[handle] = (byte) (changes[handle] | change);
  }

  private void release(int handle) {
    ids[handle] = "";
    worlds[handle] = "";
    profiles[handle] = UNUSED;
    states[handle] = State.EMPTY;
    headings[handle] = null;
    free.add(handle);
  }

  private int newHandle() {
    if (end == ids.length) {
      int capacity = end + end / 2 + 16;
      spheres = Arrays.copyOf(spheres, SPHERE * capacity);
      ids = Arrays.copyOf(ids, capacity);
      worlds = Arrays.copyOf(worlds, capacity);
      profiles = Arrays.copyOf(profiles, capacity);
      states = Arrays.copyOf(states, capacity);
      headings = Arrays.copyOf(headings, capacity);
      epochs = Arrays.copyOf(epochs, capacity);
      revisions = Arrays.copyOf(revisions, capacity);
      clients = Arrays.copyOf(clients, capacity);
      flags = Arrays.copyOf(flags, capacity);
      changes = Arrays.copyOf(changes, capacity);
      history.grow(capacity);
    }
    return end++;
  }
}
