package io.pims.client;

import io.pims.wire.Field;
import io.pims.wire.GivenFields;
import java.util.Map;
import java.util.TreeMap;

/**
 * What can be set when an object is registered and changed later. Immutable: each {@code with}
 * method returns a changed copy.
 *
 * @param <T> {@link NewObject} or {@link Change}
 */
public abstract sealed class Traits<T> permits NewObject, Change {
  final GivenFields fields;

  Traits(GivenFields fields) {
    this.fields = fields;
  }

  /** The radius of the kind "presence", for whichever of emits and senses doesn't name it. */
  public T withAura(double aura) {
    return with(Field.AURA, aura);
  }

  /** Units a second; 10 for a new object. Outrunning it costs traffic, not correctness. */
  public T withMaxSpeed(double maxSpeed) {
    return with(Field.MAX_SPEED, maxSpeed);
  }

  /** A persistent object stays when its client goes, and across restarts of the server. */
  public T withPersistent(boolean persistent) {
    return with(Field.PERSISTENT, persistent);
  }

  /** How far each kind of its influence reaches. Replaces the whole map. */
  public T withEmits(Map<String, ? extends Number> radii) {
    return with(Field.EMITS, doubles(radii));
  }

  /** How far it senses each kind, on top of the other's reach. Replaces the whole map. */
  public T withSenses(Map<String, ? extends Number> radii) {
    return with(Field.SENSES, doubles(radii));
  }

  /** Makes it a box around its position, so that distances are measured from the box. */
  public T withBox(Vector halfWidths) {
    return with(Field.BOX, halfWidths.toWire());
  }

  /** It keeps what it sees until that is this much past the range. */
  public T withMargin(double margin) {
    return with(Field.MARGIN, margin);
  }

  /** Paces the updates of what it sees. Without a view, it gets every one. */
  public T withView(Pacing view) {
    return with(Field.VIEW, view.toWire());
  }

  /** Its moves are straight paths, so that it meets what it passes between two of them. */
  public T withSwept(boolean swept) {
    return with(Field.SWEPT, swept);
  }

  abstract T copyWith(GivenFields changed);

  final <V> T with(Field<V> field, V value) {
    return copyWith(fields.with(field, value));
  }

  private static Map<String, Double> doubles(Map<String, ? extends Number> radii) {
    Map<String, Double> copy = new TreeMap<>();
    radii.forEach((kind, radius) -> copy.put(kind, radius.doubleValue()));
    return copy;
  }
}
