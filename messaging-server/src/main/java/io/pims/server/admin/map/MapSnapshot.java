package io.pims.server.admin.map;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.pims.engine.Body;
import io.pims.engine.Engine;
import io.pims.model.Influence;
import io.pims.model.Profile;
import io.pims.model.Vector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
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

  private final Engine engine;

  MapSnapshot(Engine engine, PictureRequest request, double ftSeconds) {
    this.engine = engine;
    List<Body> bodies = collectWorld(request, ftSeconds);
    if (bodies.size() > MOST_OBJECTS) {
      isComplete = false;
      bodies = bodies.stream().filter(request::isOnScreen).limit(MOST_OBJECTS).toList();
    }
    objects = Unpooled.buffer(bodies.size() * OBJECT_BYTES);
    links = Unpooled.buffer(Math.min(engine.pairsInView(), MOST_LINKS) * LINK_BYTES);
    bodies.forEach(this::addObject);
    // Links of objects on the screen come first, in case there is no room for all.
    addLinks(bodies, request::isOnScreen);
    addLinks(bodies, body -> !request.isOnScreen(body));
  }

  /**
   * An object's key, the same on every server: 53 bits of its id's FNV-1a hash, which fit a
   * JavaScript number.
   */
  static long key(Body body) {
    String id = body.id();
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
  private List<Body> collectWorld(PictureRequest request, double ftSeconds) {
    List<Body> bodies = new ArrayList<>();
    Long selected = request.selected();
    engine.forEachOwn(
        body -> {
          String world = body.profile().world();
          if (world.equals(request.world())) {
            bodies.add(body);
            if (selected != null && selected == key(body)) {
              detail = ObjectDetail.of(body, engine, ftSeconds);
            }
          } else if (worlds.size() < MOST_WORLDS || worlds.containsKey(world)) {
            worlds.merge(world, 1, Integer::sum);
          }
        });
    if (!bodies.isEmpty()) {
      worlds.put(request.world(), bodies.size());
    }
    return bodies;
  }

  private void addObject(Body body) {
    Vector box = body.profile().box();
    boolean boxed = box.x() > 0 || box.y() > 0 || box.z() > 0;
    objects
        .writeDouble((double) key(body))
        .writeDouble(body.x())
        .writeDouble(body.y())
        .writeDouble(body.z());
    objects.writeFloat((float) aura(body.profile()));
    objects.writeByte((engine.isStreamed(body) ? STREAMED : 0) | (boxed ? BOXED : 0));
    if (boxed) {
      objects.writeFloat((float) box.x()).writeFloat((float) box.y()).writeFloat((float) box.z());
    }
    objectCount++;
  }

  private void addLinks(List<Body> bodies, Predicate<Body> observers) {
    for (int i = 0; i < bodies.size() && (isComplete || hasRoomForLink()); i++) {
      int observer = i;
      if (observers.test(bodies.get(i))) {
        engine.forEachSeen(bodies.get(i), seen -> addLink(observer, seen));
      }
    }
  }

  private void addLink(int observer, Body seen) {
    if (hasRoomForLink()) {
      links.writeInt(observer).writeDouble((double) key(seen));
    } else {
      isComplete = false;
    }
  }

  private boolean hasRoomForLink() {
    return links.readableBytes() < MOST_LINKS * LINK_BYTES;
  }
}
