package io.pims.client;

import io.pims.wire.Interest;
import io.pims.wire.Triple;
import io.pims.wire.ViewSpec;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What can be set when an object is registered and changed later. Immutable: each {@code with}
 * method returns a changed copy.
 *
 * @param <T> {@link NewObject} or {@link Change}
 */
public abstract sealed class Traits<T> permits NewObject, Change {
  final Values traits;

  Traits(Values traits) {
    this.traits = traits;
  }

  /** The radius of the kind "presence", for whichever of emits and senses doesn't name it. */
  public T withAura(double aura) {
    return edit(next -> next.aura = aura);
  }

  /** Units a second; 10 for a new object. Outrunning it costs traffic, not correctness. */
  public T withMaxSpeed(double maxSpeed) {
    return edit(next -> next.maxSpeed = maxSpeed);
  }

  /** A persistent object stays when its client goes, and across restarts of the server. */
  public T withPersistent(boolean persistent) {
    return edit(next -> next.persistent = persistent);
  }

  /** How far each kind of its influence reaches. Replaces the whole map. */
  public T withEmits(Map<String, ? extends Number> radii) {
    return edit(next -> next.emits = doubles(radii));
  }

  /** How far it senses each kind, on top of the other's reach. Replaces the whole map. */
  public T withSenses(Map<String, ? extends Number> radii) {
    return edit(next -> next.senses = doubles(radii));
  }

  /** Makes it a box around its position, so that distances are measured from the box. */
  public T withBox(Vector halfWidths) {
    return edit(next -> next.box = halfWidths.toWire());
  }

  /** It keeps what it sees until that is this much past the range. */
  public T withMargin(double margin) {
    return edit(next -> next.margin = margin);
  }

  /** Paces the updates of what it sees. Without a view, it gets every one. */
  public T withView(Pacing view) {
    return edit(next -> next.view = view.toWire());
  }

  /** Its moves are straight paths, so that it meets what it passes between two of them. */
  public T withSwept(boolean swept) {
    return edit(next -> next.swept = swept);
  }

  abstract T with(Values changed);

  private T edit(Consumer<Values> edit) {
    Values next = traits.copy();
    edit.accept(next);
    return with(next);
  }

  private static Map<String, Double> doubles(Map<String, ? extends Number> radii) {
    Map<String, Double> copy = new TreeMap<>();
    radii.forEach((kind, radius) -> copy.put(kind, radius.doubleValue()));
    return copy;
  }

  /** Null where not given. Changed only before it is wrapped. */
  static final class Values {
    @Nullable Double aura;
    @Nullable Double maxSpeed;
    @Nullable Boolean persistent;
    private @Nullable Map<String, Double> emits;
    private @Nullable Map<String, Double> senses;
    private @Nullable Triple box;
    private @Nullable Double margin;
    private @Nullable ViewSpec view;
    private @Nullable Boolean swept;

    Interest interest() {
      return new Interest(emits, senses, box, margin, view, swept);
    }

    private Values copy() {
      Values copy = new Values();
      copy.aura = aura;
      copy.maxSpeed = maxSpeed;
      copy.persistent = persistent;
      copy.emits = emits;
      copy.senses = senses;
      copy.box = box;
      copy.margin = margin;
      copy.view = view;
      copy.swept = swept;
      return copy;
    }
  }
}
