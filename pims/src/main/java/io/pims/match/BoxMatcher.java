package io.pims.match;

import io.pims.match.RegionMatcher.Matches;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;

/** Turns the pairs of boxes that an algorithm finds into pairs of regions. */
abstract non-sealed class BoxMatcher implements RegionMatcher {
  /** Reports each overlapping pair of boxes once. Neither set is empty. */
  abstract void matchBoxes(Boxes publishers, Boxes subscribers, Matches matches);

  @Override
  public final void match(Regions regions, Matches matches) {
    Boxes publishers = regions.publishers;
    Boxes subscribers = regions.subscribers;
    if (publishers.size() == 0 || subscribers.size() == 0) {
      return;
    }
    IntSet compoundPublishers = publishers.compoundRegions();
    IntSet compoundSubscribers = subscribers.compoundRegions();
    LongSet reported = new LongOpenHashSet();
    matchBoxes(
        publishers,
        subscribers,
        (p, s) -> {
          int publisher = publishers.region(p);
          int subscriber = subscribers.region(s);
          boolean mayRecur =
              compoundPublishers.contains(publisher) || compoundSubscribers.contains(subscriber);
          if (!mayRecur || reported.add(IntPair.of(publisher, subscriber))) {
            matches.accept(publisher, subscriber);
          }
        });
  }
}
