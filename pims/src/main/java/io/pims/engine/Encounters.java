package io.pims.engine;

import it.unimi.dsi.fastutil.objects.Object2LongMap;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2ObjectLinkedOpenHashMap;

/**
 * The sightings of other servers' objects that a swept object made by itself, by path number.
 *
 * <p>The server of a passed object reports every stretch in range, even one that began at the end
 * of a path: with a slightly older position, this server may have missed it. These records keep the
 * ones that it didn't miss from being shown twice.
 */
final class Encounters {
  /** A record matters only for one round trip. */
  private static final int MOST_ENDED = 1024;

  private record Span(long first, long last) {}

  private final Object2LongMap<String> begunAt = new Object2LongOpenHashMap<>();
  private final Object2ObjectLinkedOpenHashMap<String, Span> ended =
      new Object2ObjectLinkedOpenHashMap<>();
  private long path;

  /** Numbers the object's next path, from 1. */
  long nextPath() {
    return ++path;
  }

  void begin(Body seen) {
    begunAt.put(seen.id(), path);
  }

  void end(Body seen) {
    ended.putAndMoveToLast(seen.id(), new Span(begunAt.removeLong(seen.id()), path));
    if (ended.size() > MOST_ENDED) {
      ended.removeFirst();
    }
  }

  /** Whether a sighting that has ended stands for a stretch of that path. Each does so once. */
  boolean accountFor(Body seen, long reportedPath) {
    Span span = ended.get(seen.id());
    boolean accounts =
        span != null
            && reportedPath != Pass.ENDS_IN_RANGE
            && span.first() <= reportedPath
            && reportedPath <= span.last();
    if (accounts) {
      ended.remove(seen.id());
    }
    return accounts;
  }
}
