package io.pims.wire;

import org.jspecify.annotations.Nullable;

/** Anything that holds values for some of an object's fields. */
public interface FieldValues {
  /** Null if the field is not given. */
  <T> @Nullable T get(Field<T> field);
}
