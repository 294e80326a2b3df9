package io.pims.wire;

import org.jspecify.annotations.Nullable;

/**
 * One entry of a move. A null field stays as it is. Moves are the hot path, so their fields are
 * components here rather than a {@link GivenFields}.
 */
public record Motion(
    String id,
    @Nullable Triple pos,
    @Nullable Payload state,
    @Nullable Triple heading,
    boolean teleport)
    implements FieldValues {
  /** A new position and nothing else. */
  public static Motion to(String id, Triple pos) {
    return new Motion(id, pos, null, null, false);
  }

  /** Takes from {@code values} the fields that a move may carry. */
  public static Motion of(String id, FieldValues values, boolean teleport) {
    return new Motion(
        id, values.get(Field.POS), values.get(Field.STATE), values.get(Field.HEADING), teleport);
  }

  @Override
  @SuppressWarnings({"unchecked", "ReferenceEquality"}) // Each field is one constant.
  public <T> @Nullable T get(Field<T> field) {
    return (T)
        (field == Field.POS
            ? pos
            : field == Field.STATE ? state : field == Field.HEADING ? heading : null);
  }

  /** Whether no field is given. */
  public boolean isEmpty() {
    return pos == null && state == null && heading == null;
  }

  /** These fields with those that {@code newer} gives in their place. */
  public Motion overwrittenBy(Motion newer, boolean teleport) {
    return new Motion(
        id,
        newer.pos == null ? pos : newer.pos,
        newer.state == null ? state : newer.state,
        newer.heading == null ? heading : newer.heading,
        teleport);
  }

  /** Checks this entry as {@code moves[index]}. */
  public void check(int index, Limits limits) throws Refusal {
    try {
      ValueRules.id("id", id);
      for (int i = 0; i < Field.IN_MOVES.size(); i++) {
        Field.IN_MOVES.get(i).check(this, limits);
      }
    } catch (Refusal refusal) {
      throw refusal.inside("moves", index);
    }
  }
}
