package io.pims.visibility;

import it.unimi.dsi.fastutil.objects.Object2LongMap;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2ObjectLinkedOpenHashMap;

/**
 * The sightings of peers' objects that one local swept object made by itself, by move number.
 *
 * <p>The server of a passed object reports every stretch in range that is over, because this server
 * may have missed it with a slightly older position. These records keep a stretch that was not
 * missed from being shown twice.
 */
final class SweptSightings {
  /** A record matters only for one round trip. */
  private static final int MOST_ENDED = 1024;

  private record Span(long first, long last) {}

  /** The object's latest move. */
  long moveNumber;

  private final Object2LongMap<String> begunAt = new Object2LongOpenHashMap<>(0);
  private final Object2ObjectLinkedOpenHashMap<String, Span> ended =
      new Object2ObjectLinkedOpenHashMap<>(0);

  void begin(String seenId) {
    begunAt.put(seenId, moveNumber);
  }

  void end(String seenId) {
    ended.putAndMoveToLast(seenId, new Span(begunAt.removeLong(seenId), moveNumber));
    if (ended.size() > MOST_ENDED) {
      ended.removeFirst();
    }
  }

  /** Whether an ended sighting stands for a stretch of that move. Each does so once. */
  boolean accountFor(String seenId, long reportedMove) {
    Span span = ended.get(seenId);
    boolean accounts = span != null && span.first() <= reportedMove && reportedMove <= span.last();
    if (accounts) {
      ended.remove(seenId);
    }
    return accounts;
  }

  /** Forgets a sighting that only showed a peer's report. */
  void forget(String seenId) {
    ended.remove(seenId);
  }
}
