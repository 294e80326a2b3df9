package io.pims.replication;

import it.unimi.dsi.fastutil.objects.ObjectArrayList;
import org.jspecify.annotations.Nullable;

/** A value for some of the store's handles, in an array that grows to fit. */
final class ByHandle<T> {
  private final ObjectArrayList<@Nullable T> values = new ObjectArrayList<>();

  @Nullable T get(int handle) {
    return handle < values.size() ? values.get(handle) : null;
  }

  void set(int handle, @Nullable T value) {
    while (values.size() <= handle) {
      values.add(null);
    }
    values.set(handle, value);
  }

  /** One more than the highest handle that was ever set. */
  int end() {
    return values.size();
  }
}
