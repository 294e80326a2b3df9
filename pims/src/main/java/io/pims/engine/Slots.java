package io.pims.engine;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Gives each thing a small number, and reuses the numbers, so that arrays by number stay dense. */
final class Slots<T> {
  private final List<@Nullable T> slots = new ArrayList<>();
  private final IntArrayList free = new IntArrayList();

  /** Stores what {@code maker} makes of a free number. */
  T add(IntFunction<T> maker) {
    if (free.isEmpty()) {
      free.add(slots.size());
      slots.add(null);
    }
    int slot = free.popInt();
    T made = maker.apply(slot);
    slots.set(slot, made);
    return made;
  }

  @Nullable T get(int slot) {
    return slots.get(slot);
  }

  void release(int slot) {
    slots.set(slot, null);
    free.add(slot);
  }

  /** One more than the highest number ever given. */
  int end() {
    return slots.size();
  }

  int size() {
    return slots.size() - free.size();
  }
}
