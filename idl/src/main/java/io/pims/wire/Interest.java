package io.pims.wire;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How an object sees and is seen, beyond its aura. A null part was not given: a new object has the
 * default, and a changed one keeps what it had.
 *
 * @param emits radii by kind of influence
 * @param senses radii by kind of influence
 * @param box half-widths along the axes
 */
public record Interest(
    @Nullable Map<String, Double> emits,
    @Nullable Map<String, Double> senses,
    @Nullable Triple box,
    @Nullable Double margin,
    @Nullable ViewSpec view,
    @Nullable Boolean swept) {
  public static final Interest NOT_GIVEN = new Interest(null, null, null, null, null, null);
}
