package io.pims.model;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What an object is, apart from where it is. Immutable: start from {@link #ofAura} or {@link
 * #withoutAura}. It is a class rather than a record so that it can gain fields without breaking
 * callers.
 *
 * <p>O sees X when they are different objects in one world and, for some kind k, the distance
 * between them is at most {@code O.senses[k] + X.emits[k]}.
 */
public final class Profile {
  private static final Vector POINT = new Vector(0, 0, 0);

  private final Fields fields;
  private final List<Influence> influences;

  private Profile(Fields fields) {
    this.fields = fields;
    this.influences = fields.influences();
  }

  /** An unnamed object in the default world, with a top speed of 10 units a second. */
  public static Profile ofAura(double aura) {
    return withoutAura().withAura(aura);
  }

  /** An object that neither sees nor is seen until it is given kinds to emit or sense. */
  public static Profile withoutAura() {
    return new Profile(new Fields());
  }

  public String name() {
    return fields.name;
  }

  public String type() {
    return fields.type;
  }

  /** Objects in different worlds never meet. */
  public String world() {
    return fields.world;
  }

  public boolean hasAura() {
    return fields.aura != Influence.NONE;
  }

  /** The radius of {@code presence} for whichever of emits and senses lacks it; 0 without one. */
  public double aura() {
    return hasAura() ? fields.aura : 0;
  }

  /** Units a second. A hint for prediction: outrunning it costs traffic, not correctness. */
  public double maxSpeed() {
    return fields.maxSpeed;
  }

  /** Radii by kind, as given: the aura is not merged in. */
  public Map<String, Double> emits() {
    return fields.emits;
  }

  /** Radii by kind, as given: the aura is not merged in. */
  public Map<String, Double> senses() {
    return fields.senses;
  }

  /** Aura, emits and senses merged, in order of kind. */
  public List<Influence> influences() {
    return influences;
  }

  /** Half-widths along the axes; all 0 for a point. Distances are between boxes. */
  public Vector box() {
    return fields.box;
  }

  /** As an observer, it keeps what it sees until that is this much past the range. */
  public double margin() {
    return fields.margin;
  }

  /** How it paces the updates of what it sees; null for every update. */
  public @Nullable Pacing pacing() {
    return fields.pacing;
  }

  /** Whether its moves are straight paths, not jumps, so that it meets what it passes. */
  public boolean swept() {
    return fields.swept;
  }

  public Profile withName(String name) {
    return with(copy -> copy.name = name);
  }

  public Profile withType(String type) {
    return with(copy -> copy.type = type);
  }

  public Profile withWorld(String world) {
    return with(copy -> copy.world = world);
  }

  public Profile withAura(double aura) {
    return with(copy -> copy.aura = requireSize("aura", aura));
  }

  public Profile withMaxSpeed(double maxSpeed) {
    return with(copy -> copy.maxSpeed = requireSize("maxSpeed", maxSpeed));
  }

  public Profile withEmits(Map<String, Double> radii) {
    return with(copy -> copy.emits = requireSizes("emits", radii));
  }

  public Profile withSenses(Map<String, Double> radii) {
    return with(copy -> copy.senses = requireSizes("senses", radii));
  }

  public Profile withBox(Vector halfWidths) {
    requireSize("box", Math.min(halfWidths.x(), Math.min(halfWidths.y(), halfWidths.z())));
    return with(copy -> copy.box = halfWidths);
  }

  public Profile withMargin(double margin) {
    return with(copy -> copy.margin = requireSize("margin", margin));
  }

  public Profile withPacing(@Nullable Pacing pacing) {
    return with(copy -> copy.pacing = pacing);
  }

  public Profile withSwept(boolean swept) {
    return with(copy -> copy.swept = swept);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Profile that && fields.values().equals(that.fields.values());
  }

  @Override
  public int hashCode() {
    return fields.values().hashCode();
  }

  @Override
  public String toString() {
    return "Profile" + fields.values();
  }

  private Profile with(Consumer<Fields> edit) {
    Fields copy = fields.copy();
    edit.accept(copy);
    return new Profile(copy);
  }

  private static Map<String, Double> requireSizes(String field, Map<String, Double> radii) {
    radii.forEach((kind, radius) -> requireSize(field + "." + kind, radius));
    return radii.isEmpty() ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(radii));
  }

  private static double requireSize(String field, double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(field + " must be finite and 0 or more, got " + value);
    }
    return value;
  }

  /** Changed only between {@link #copy} and the constructor of the profile that keeps it. */
  private static final class Fields implements Cloneable {
    String name = "";
    String type = "";
    String world = "";
    double aura = Influence.NONE;
    double maxSpeed = 10;
    Map<String, Double> emits = Map.of();
    Map<String, Double> senses = Map.of();
    Vector box = POINT;
    double margin;
    @Nullable Pacing pacing;
    boolean swept;

    Fields copy() {
      try {
        return (Fields) clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }

    List<Object> values() {
      return List.of(
          name,
          type,
          world,
          aura,
          maxSpeed,
          emits,
          senses,
          box,
          margin,
          Optional.ofNullable(pacing),
          swept);
    }

    List<Influence> influences() {
      if (emits.isEmpty() && senses.isEmpty()) {
        return aura == Influence.NONE ? List.of() : List.of(influence(Influence.PRESENCE));
      }
      Set<String> kinds = new TreeSet<>(emits.keySet());
      kinds.addAll(senses.keySet());
      if (aura != Influence.NONE) {
        kinds.add(Influence.PRESENCE);
      }
      return kinds.stream().map(this::influence).toList();
    }

    private Influence influence(String kind) {
      double fallback = kind.equals(Influence.PRESENCE) ? aura : Influence.NONE;
      return new Influence(
          kind, emits.getOrDefault(kind, fallback), senses.getOrDefault(kind, fallback));
    }
  }
}
