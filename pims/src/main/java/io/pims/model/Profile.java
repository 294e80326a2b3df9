package io.pims.model;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What an object is, apart from where it is. Start from {@link #ofAura}; it is a class rather than
 * a record so that it can gain fields without breaking callers.
 */
public final class Profile {
  private static final double DEFAULT_MAX_SPEED = 10;

  private final String name;
  private final String type;
  private final String world;
  private final double aura;
  private final double maxSpeed;

  private Profile(String name, String type, String world, double aura, double maxSpeed) {
    this.name = name;
    this.type = type;
    this.world = world;
    this.aura = requireSize("aura", aura);
    this.maxSpeed = requireSize("maxSpeed", maxSpeed);
  }

  /** An unnamed object in the default world, with a top speed of 10 units a second. */
  public static Profile ofAura(double aura) {
    return new Profile("", "", "", aura, DEFAULT_MAX_SPEED);
  }

  public String name() {
    return name;
  }

  public String type() {
    return type;
  }

  /** Objects in different worlds never meet. */
  public String world() {
    return world;
  }

  /** Two objects see each other while their auras touch or overlap. */
  public double aura() {
    return aura;
  }

  /** Units a second. A hint for prediction: outrunning it costs traffic, not correctness. */
  public double maxSpeed() {
    return maxSpeed;
  }

  public Profile withName(String name) {
    return new Profile(name, type, world, aura, maxSpeed);
  }

  public Profile withType(String type) {
    return new Profile(name, type, world, aura, maxSpeed);
  }

  public Profile withWorld(String world) {
    return new Profile(name, type, world, aura, maxSpeed);
  }

  public Profile withAura(double aura) {
    return new Profile(name, type, world, aura, maxSpeed);
  }

  public Profile withMaxSpeed(double maxSpeed) {
    return new Profile(name, type, world, aura, maxSpeed);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Profile that
        && name.equals(that.name)
        && type.equals(that.type)
        && world.equals(that.world)
        && Double.compare(aura, that.aura) == 0
        && Double.compare(maxSpeed, that.maxSpeed) == 0;
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, type, world, aura, maxSpeed);
  }

  @Override
  public String toString() {
    return "Profile[name=%s, type=%s, world=%s, aura=%s, maxSpeed=%s]"
        .formatted(name, type, world, aura, maxSpeed);
  }

  private static double requireSize(String field, double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(field + " must be finite and 0 or more, got " + value);
    }
    return value;
  }
}
