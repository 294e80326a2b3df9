package io.pims.server.admin.map;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.pims.engine.tick.Pipeline;
import io.pims.model.Influence;
import io.pims.model.Profile;
import io.pims.model.Vector;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A copy of this server's objects in one world, and of what they see, as of one tick. It is made on
 * the engine's thread and read on another. {@code picture.js} decodes its records.
 */
final class MapSnapshot {
  static final int MOST_OBJECTS = 50_000;
  static final int MOST_LINKS = 100_000;
  private static final int MOST_WORLDS = 256;

  private static final int STREAMED = 1;
  private static final int BOXED = 2;
  private static final int OBJECT_BYTES = 37;
  private static final int LINK_BYTES = 12;

  /**
   * For each object: its key, x, y and z as doubles, its aura as a float, flags, and if boxed 3
   * floats.
   */
  final ByteBuf objects;

  /**
   * For each pair in view: the observer's index among the objects as an int, and the key of what it
   * sees.
   */
  final ByteBuf links;

  /** How many objects this server has in each world. */
  final Map<String, Integer> worlds = new HashMap<>();

  int objectCount;
  boolean isComplete = true;
  @Nullable ObjectDetail detail;

  private final Pipeline<?> engine;
  private final ObjectStore store;

  MapSnapshot(Pipeline<?> engine, PictureRequest request, double ftSeconds) {
    this.engine = engine;
    store = engine.store();
    IntArrayList handles = collectWorld(request, ftSeconds);
    IntPredicate isOnScreen = handle -> request.isOnScreen(store.sample(handle));
    if (handles.size() > MOST_OBJECTS) {
      isComplete = false;
      handles =
          IntArrayList.wrap(handles.intStream().filter(isOnScreen).limit(MOST_OBJECTS).toArray());
    }
    objects = Unpooled.buffer(handles.size() * OBJECT_BYTES);
    links =
        Unpooled.buffer((int) Math.min(engine.visibility().pairCount(), MOST_LINKS) * LINK_BYTES);
    handles.forEach((int handle) -> addObject(store.sample(handle)));
    // Links of objects on the screen come first, in case there is no room for all.
    addLinks(handles, isOnScreen);
    addLinks(handles, isOnScreen.negate());
  }

  /**
   * An object's key, the same on every server: 53 bits of its id's FNV-1a hash, which fit a
   * JavaScript number.
   */
  static long key(String id) {
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < id.length(); i++) {
      hash = (hash ^ id.charAt(i)) * 0x100000001b3L;
    }
    return (hash ^ (hash >>> 53)) & ((1L << 53) - 1);
  }

  /** The one radius that is drawn: that of presence, or else that of the shortest kind. */
  static double aura(Profile profile) {
    double shortest = Double.POSITIVE_INFINITY;
    for (Influence influence : profile.influences()) {
      double reach = Math.max(influence.emits(), influence.senses());
      if (influence.kind().equals(Influence.PRESENCE)) {
        return reach;
      }
      shortest = Math.min(shortest, reach);
    }
    return profile.influences().isEmpty() ? 0 : shortest;
  }

  /** Counts the worlds, finds the selected object, and returns the objects of the asked world. */
  private IntArrayList collectWorld(PictureRequest request, double ftSeconds) {
    IntArrayList handles = new IntArrayList();
    Long selected = request.selected();
    for (int handle = 0; handle < store.end(); handle++) {
      if (!store.isLocal(handle)) {
        continue;
      }
      String world = store.profile(handle).world();
      if (world.equals(request.world())) {
        handles.add(handle);
        if (selected != null && selected == key(store.id(handle))) {
          detail = ObjectDetail.of(handle, engine, ftSeconds);
        }
      } else if (worlds.size() < MOST_WORLDS || worlds.containsKey(world)) {
        worlds.merge(world, 1, Integer::sum);
      }
    }
    if (!handles.isEmpty()) {
      worlds.put(request.world(), handles.size());
    }
    return handles;
  }

  private void addObject(ObjectSample object) {
    Vector box = object.profile().box();
    boolean boxed = box.x() > 0 || box.y() > 0 || box.z() > 0;
    objects
        .writeDouble((double) key(object.id()))
        .writeDouble(object.x())
        .writeDouble(object.y())
        .writeDouble(object.z());
    objects.writeFloat((float) aura(object.profile()));
    objects.writeByte(
        (engine.replication().isStreamed(object.handle()) ? STREAMED : 0) | (boxed ? BOXED : 0));
    if (boxed) {
      objects.writeFloat((float) box.x()).writeFloat((float) box.y()).writeFloat((float) box.z());
    }
    objectCount++;
  }

  private void addLinks(IntArrayList handles, IntPredicate observers) {
    for (int i = 0; i < handles.size() && (isComplete || hasRoomForLink()); i++) {
      if (observers.test(handles.getInt(i))) {
        for (int seen : engine.visibility().seenBy(handles.getInt(i))) {
          addLink(i, seen);
        }
      }
    }
  }

  private void addLink(int observer, int seen) {
    if (hasRoomForLink()) {
      links.writeInt(observer).writeDouble((double) key(store.id(seen)));
    } else {
      isComplete = false;
    }
  }

  private boolean hasRoomForLink() {
    return links.readableBytes() < MOST_LINKS * LINK_BYTES;
  }
}
