package io.pims.engine;

import static java.util.Objects.requireNonNull;

import io.pims.match.PairListener;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns a tracker's pairs of extents into pairs of bodies, and passes them on in batches. */
final class PairTranslator implements PairListener {
  /** By the handles of the tracker that is reporting. */
  List<@Nullable Body> bodies = new ArrayList<>();

  private final Consumer<List<Body>> onPairs;
  private final IntArrayList handles = new IntArrayList();
  private final List<Body> pairs = new ArrayList<>();

  PairTranslator(Consumer<List<Body>> onPairs) {
    this.onPairs = onPairs;
  }

  @Override
  public void started(int a, int b) {
    handles.add(a);
    handles.add(b);
    if (handles.size() >= Prefetcher.BODIES) {
      flush();
    }
  }

  @Override
  public void stopped(int a, int b) {
    started(a, b);
  }

  void flush() {
    for (int i = 0; i < handles.size(); i++) {
      pairs.add(requireNonNull(bodies.get(handles.getInt(i))));
    }
    handles.clear();
    onPairs.accept(pairs);
    pairs.clear();
  }
}
