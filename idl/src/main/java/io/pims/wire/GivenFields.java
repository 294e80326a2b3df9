package io.pims.wire;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The fields that a register or a change gives for one object. Immutable. */
public final class GivenFields implements FieldValues {
  public static final GivenFields NONE = new GivenFields(new Object[Field.ALL.size()]);

  private final @Nullable Object[] values;

  private GivenFields(@Nullable Object[] values) {
    this.values = values;
  }

  /** The least that an object needs. */
  public static GivenFields of(Triple pos, double aura) {
    return NONE.with(Field.POS, pos).with(Field.AURA, aura);
  }

  public static GivenFields copyOf(FieldValues source) {
    return collect(source::get);
  }

  @Override
  @SuppressWarnings("unchecked") // Only a field's own type is stored at its index.
  public <T> @Nullable T get(Field<T> field) {
    return (T) values[field.index()];
  }

  /** For a field that a registered object always has: the position, or one with a default. */
  public <T> T require(Field<T> field) {
    return requireNonNull(get(field), field.name());
  }

  /** A null value takes the field out. */
  public <T> GivenFields with(Field<T> field, @Nullable T value) {
    @Nullable Object[] changed = values.clone();
    changed[field.index()] = value;
    return new GivenFields(changed);
  }

  public GivenFields withDefaults() {
    return collect(field -> get(field) == null ? field.defaultValue() : get(field));
  }

  public GivenFields withoutDefaults() {
    return collect(field -> Objects.equals(get(field), field.defaultValue()) ? null : get(field));
  }

  void check(Limits limits) throws Refusal {
    for (Field<?> field : Field.ALL) {
      if (field.index() == Field.EMITS.index()) {
        // Too many kinds is reported before a fault in any one of them.
        ValueRules.kindCount(get(Field.EMITS), get(Field.SENSES), limits);
      }
      field.check(this, limits);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof GivenFields that && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return Field.ALL.stream()
        .filter(field -> get(field) != null)
        .map(field -> field + "=" + get(field))
        .toList()
        .toString();
  }

  private static GivenFields collect(Function<Field<?>, @Nullable Object> valueOf) {
    @Nullable Object[] values = new Object[Field.ALL.size()];
    Field.ALL.forEach(field -> values[field.index()] = valueOf.apply(field));
    return new GivenFields(values);
  }
}
