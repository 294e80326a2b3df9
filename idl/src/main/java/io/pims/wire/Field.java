package io.pims.wire;

import io.pims.wire.ValueRules.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One field of an object. The constants are the one table of them: the validator, the JSON and
 * binary forms and {@link GivenFields} all follow it.
 *
 * <p>The binary form numbers its flags in this order, so a new field goes last.
 *
 * @param index the place in {@link #ALL}
 * @param defaultValue what a new object has if the field is not given; null leaves it unset
 */
public record Field<T>(
    int index, String name, Type type, Scope scope, Rule<T> rule, @Nullable T defaultValue) {
  private static final List<Field<?>> DECLARED = new ArrayList<>();

  public static final Field<String> NAME =
      declare("name", Type.TEXT, Scope.REGISTER, ValueRules::label, "");
  public static final Field<String> TYPE =
      declare("type", Type.TEXT, Scope.REGISTER, ValueRules::label, "");
  public static final Field<String> WORLD =
      declare("world", Type.TEXT, Scope.REGISTER, ValueRules::label, "");
  public static final Field<Triple> POS =
      declare("pos", Type.VECTOR, Scope.MOVE, ValueRules::vector, null);
  public static final Field<Double> AURA =
      declare("aura", Type.NUMBER, Scope.CHANGE, ValueRules::size, null);
  public static final Field<Double> MAX_SPEED =
      declare("maxSpeed", Type.NUMBER, Scope.CHANGE, ValueRules::size, 10.0);
  public static final Field<Payload> STATE =
      declare("state", Type.BYTES, Scope.MOVE, ValueRules.atMost(Limit.STATE_BYTES), Payload.EMPTY);
  public static final Field<Triple> HEADING =
      declare("heading", Type.VECTOR, Scope.MOVE, ValueRules::direction, null);
  public static final Field<Boolean> PERSISTENT =
      declare("persistent", Type.BOOLEAN, Scope.CHANGE, ValueRules::any, false);
  public static final Field<Map<String, Double>> EMITS =
      declare("emits", Type.NUMBERS_BY_KIND, Scope.CHANGE, ValueRules::radii, null);
  public static final Field<Map<String, Double>> SENSES =
      declare("senses", Type.NUMBERS_BY_KIND, Scope.CHANGE, ValueRules::radii, null);
  public static final Field<Triple> BOX =
      declare("box", Type.VECTOR, Scope.CHANGE, ValueRules::halfWidths, null);
  public static final Field<Double> MARGIN =
      declare("margin", Type.NUMBER, Scope.CHANGE, ValueRules::size, null);
  public static final Field<ViewSpec> VIEW =
      declare("view", Type.VIEW, Scope.CHANGE, ValueRules::view, null);
  public static final Field<Boolean> SWEPT =
      declare("swept", Type.BOOLEAN, Scope.CHANGE, ValueRules::any, null);

  public static final List<Field<?>> ALL = List.copyOf(DECLARED);
  public static final List<Field<?>> IN_MOVES =
      ALL.stream().filter(field -> field.scope == Scope.MOVE).toList();

  /** The shape of a value. Each wire format has one reader and one writer for each. */
  public enum Type {
    TEXT,
    NUMBER,
    BOOLEAN,
    VECTOR,
    BYTES,
    NUMBERS_BY_KIND,
    VIEW
  }

  /** The commands that may carry a field. */
  public enum Scope {
    /** Register alone. */
    REGISTER,
    /** Register and change. */
    CHANGE,
    /** Register, change and move. {@link Motion} has a component for each such field. */
    MOVE
  }

  /** Checks this field's value, if it is given. */
  void check(FieldValues values, Limits limits) throws Refusal {
    T value = values.get(this);
    if (value != null) {
      rule.check(name, value, limits);
    }
  }

  @Override
  public String toString() {
    return name;
  }

  private static <T> Field<T> declare(
      String name, Type type, Scope scope, Rule<T> rule, @Nullable T defaultValue) {
    Field<T> field = new Field<>(DECLARED.size(), name, type, scope, rule, defaultValue);
    DECLARED.add(field);
    return field;
  }
}
