package io.pims.server.access;

import io.pims.model.Influence;
import io.pims.model.Profile;
import io.pims.model.Vector;
import io.pims.wire.Excerpt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The bounds that a token puts on its holder's objects.
 *
 * @param worlds null for any
 * @param kinds null for any; an aura is the kind {@code presence}
 * @param radius the longest reach of an object, or infinity
 * @param objects the most that the token's holder may have on one server
 * @param swept whether objects may be swept although the radius is bounded
 */
public record ObjectBounds(
    @Nullable Set<String> worlds,
    @Nullable Set<String> kinds,
    double radius,
    long objects,
    boolean swept) {
  public static final ObjectBounds NONE =
      new ObjectBounds(null, null, Double.POSITIVE_INFINITY, Long.MAX_VALUE, false);

  public ObjectBounds {
    if (!(radius >= 0)) {
      throw new IllegalArgumentException("radius must be 0 or more, got " + Excerpt.of(radius));
    } else if (objects < 0) {
      throw new IllegalArgumentException("objects must be 0 or more, got " + objects);
    }
  }

  boolean limitSight() {
    return worlds != null || kinds != null || Double.isFinite(radius);
  }

  /**
   * Why the profile is out of bounds, worded to follow the object's name; null if it is allowed.
   */
  public @Nullable String objectionTo(Profile profile) {
    if (worlds != null && !worlds.contains(profile.world())) {
      return "is in the world "
          + Excerpt.quoted(profile.world())
          + ", which the token does not allow";
    }
    for (Influence influence : profile.influences()) {
      if (kinds != null && !kinds.contains(influence.kind())) {
        return "has the kind "
            + Excerpt.quoted(influence.kind())
            + ", which the token does not allow";
      }
    }
    double reach = reach(profile);
    if (reach > radius) {
      return "reaches %s with its radius, box and margin, and the token allows %s"
          .formatted(Excerpt.of(reach), Excerpt.of(radius));
    }
    // One swept move shows everything along a path of any length.
    return profile.swept() && !swept && Double.isFinite(radius)
        ? "is swept, which the token does not allow"
        : null;
  }

  /** The emitting radius counts too, because it decides who sees the object and gets its events. */
  private static double reach(Profile profile) {
    double widest = 0;
    for (Influence influence : profile.influences()) {
      widest = Math.max(widest, Math.max(influence.emits(), influence.senses()));
    }
    Vector box = profile.box();
    return widest + Math.hypot(Math.hypot(box.x(), box.y()), box.z()) + profile.margin();
  }
}
