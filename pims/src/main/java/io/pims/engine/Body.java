package io.pims.engine;

import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * An object as this engine knows it, its own or another server's. A live, read-only window: copy
 * what must outlast the next call to the engine.
 */
public final class Body {
  static final int POSITION = 1;
  static final int STATE = 2;
  static final int HEADING = 4;

  /** The changes that make an update. */
  static final int VISIBLE = POSITION | STATE | HEADING;

  /** Its extents must be made anew, and all its pairs judged again. */
  static final int SHAPE = 8;

  /** It has {@link #deeds}. */
  static final int DEEDS = 16;

  private final int index;
  private final String id;
  long epoch;
  Profile profile;

  /**
   * The profile's world, interned, and its aura if that alone decides what it sees, or else NaN.
   */
  String world;

  double plainAura;

  double x;
  double y;
  double z;
  State state = State.EMPTY;
  @Nullable Vector heading;
  long revision;

  /** How many reliable events it has sent. */
  long events;

  /** What the views have yet to take in, beside {@link #changes}. */
  @Nullable Deeds deeds;

  /** What has changed since the views were last updated. */
  int changes;

  /** Whether the position is the owner's latest, give or take the link's delay. */
  boolean exact = true;

  /** Set when it is removed. */
  @Nullable LeaveReason fate;

  /** Exactly one of these two is set until it is removed. */
  @Nullable Own own;

  @Nullable Ghost ghost;

  Extent[] extents = Extent.NONE;

  /** Extents around its swept path, for the length of one update. */
  Extent[] trail = Extent.NONE;

  /** One for each viewer that sees it: see {@link Watchers}. */
  final LongArrayList watchers = new LongArrayList(0);

  Body(int index, String id, Profile profile) {
    this.index = index;
    this.id = id;
    setProfile(profile);
  }

  /** Copies out what most pairs are judged by, which saves a dozen cache misses for each. */
  void setProfile(Profile next) {
    profile = next;
    world = next.world().intern();
    Vector box = next.box();
    boolean plain =
        next.hasAura()
            && next.emits().isEmpty()
            && next.senses().isEmpty()
            && next.margin() == 0
            && box.x() == 0
            && box.y() == 0
            && box.z() == 0;
    plainAura = plain ? next.aura() : Double.NaN;
  }

  public String id() {
    return id;
  }

  /** Rises when the object changes owner. */
  public long epoch() {
    return epoch;
  }

  public Profile profile() {
    return profile;
  }

  public double x() {
    return x;
  }

  public double y() {
    return y;
  }

  public double z() {
    return z;
  }

  public State state() {
    return state;
  }

  public @Nullable Vector heading() {
    return heading;
  }

  /** Whether this is its owner's latest, give or take the link's delay. A far object's isn't. */
  public boolean isExact() {
    return exact;
  }

  /** A copy of position, heading and state. */
  public Situation situation() {
    return new Situation(new Vector(x, y, z), heading, state);
  }

  /** A small number for keeping things beside it in an array. Reused after it is removed. */
  public int index() {
    return index;
  }

  /** Differs after every change, and between bodies: a key for caching its encoded form. */
  public long revision() {
    return revision;
  }

  @Override
  public String toString() {
    return id + " at [" + x + ", " + y + ", " + z + "]";
  }
}
