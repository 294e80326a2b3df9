package io.pims.engine;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * One client of an engine: it owns objects, and is told what they see.
 *
 * <p>Enters, leaves and events go to its listener as they happen. Updates wait here, newest wins,
 * until they are due and it takes them: one for each seen object, however many of its objects see
 * it and however slow it is.
 */
public final class Viewer {
  /** Times are sums of doubles, and an update that is due on a tick must not slip to the next. */
  private static final double ROUNDING_SECONDS = 1e-7;

  private static final Comparator<Sighting> MOST_PRESSING_FIRST =
      Comparator.comparingDouble(sighting -> -sighting.priority);

  final ViewListener listener;
  private final Counters counters;
  private final Pacer pacer;
  private final Set<Own> objects = new LinkedHashSet<>(2);
  private final Int2ObjectMap<Sighting> sightings = new Int2ObjectOpenHashMap<>(0);
  private final SightingQueue due = new SightingQueue();
  private final SightingQueue held = new SightingQueue();
  private double firstHeldDueAt = Double.POSITIVE_INFINITY;
  private boolean watchedByPacer;
  private int pairs;

  /** Whether it has ever paced or ranked. Until then, nothing pays for relevance. */
  private boolean selective;

  Viewer(ViewListener listener, Counters counters, Pacer pacer) {
    this.listener = listener;
    this.counters = counters;
    this.pacer = pacer;
  }

  /** How many times one of its objects sees an object. */
  public int pairsInView() {
    return pairs;
  }

  /** Whether any update is due. */
  public boolean hasUpdates() {
    return !due.isEmpty();
  }

  /** Hands over the updates that are due, longest waiting first, while the sink has room. */
  public void takeUpdates(UpdateSink sink) {
    for (Sighting next = due.first; next != null && hand(next, sink); ) {
      next = due.first;
    }
  }

  /**
   * Like {@link #takeUpdates}, for a sink that can't keep up: the most pressing come first.
   * Priority is relevance and nearness times the wait, so near things stay fresh and nothing
   * starves.
   */
  public void takePressingUpdates(UpdateSink sink) {
    becomeSelective();
    List<Sighting> ranked = new ArrayList<>();
    for (Sighting sighting = due.first; sighting != null; sighting = sighting.next) {
      sighting.priority = Relevance.weight(sighting) * (pacer.now - sighting.toldAt);
      ranked.add(sighting);
    }
    ranked.sort(MOST_PRESSING_FIRST);
    for (int i = 0; i < ranked.size() && hand(ranked.get(i), sink); ) {
      i++;
    }
  }

  /** Reports the whole view as enters again, and drops the updates that these outdate. */
  public void replay(BiConsumer<Body, Body> observerAndSeen) {
    for (Own object : objects) {
      for (Sighting sighting : object.seen.values()) {
        told(sighting);
        observerAndSeen.accept(object.body, sighting.body);
      }
    }
  }

  void adopt(Own object) {
    objects.add(object);
  }

  void disown(Own object) {
    objects.remove(object);
  }

  Sighting see(Own observer, Body body) {
    Sighting sighting = sightings.get(body.index());
    if (sighting == null) {
      sighting = new Sighting(this, body, pacer.now);
      sightings.put(body.index(), sighting);
      sighting.placeAmongWatchers = body.watchers.size();
      body.watchers.add(sighting);
    }
    sighting.observerCount++;
    pairs++;
    if (selective) {
      sighting.addObserver(observer);
      replan(sighting);
    }
    return sighting;
  }

  void unsee(Own observer, Sighting sighting) {
    pairs--;
    if (sighting.observers != null) {
      sighting.observers.remove(observer);
    }
    if (--sighting.observerCount > 0) {
      replan(sighting);
      return;
    }
    sightings.remove(sighting.body.index());
    SightingQueue.remove(sighting);
    List<Sighting> watchers = sighting.body.watchers;
    Sighting moved = watchers.remove(watchers.size() - 1);
    if (moved.viewer != this) {
      moved.placeAmongWatchers = sighting.placeAmongWatchers;
      watchers.set(moved.placeAmongWatchers, moved);
    }
  }

  void changed(Sighting sighting, int changes) {
    if (sighting.untold != 0) {
      counters.add(
          sighting.queue == held ? EngineCounter.UPDATES_PACED : EngineCounter.UPDATES_DROPPED, 1);
    }
    sighting.untold |= changes;
    if (selective) {
      replan(sighting);
    } else {
      release(sighting);
    }
  }

  /** One of its objects is new, or has moved, turned or changed its profile. */
  void observerChanged(Own observer) {
    if (observer.body.profile.pacing() != null) {
      becomeSelective();
    }
    if (selective) {
      observer.seen.values().forEach(this::replan);
    }
  }

  /** Returns whether it still holds any back. */
  boolean releaseDue() {
    if (isDue(firstHeldDueAt)) {
      firstHeldDueAt = Double.POSITIVE_INFINITY;
      for (Sighting sighting = held.first, next; sighting != null; sighting = next) {
        next = sighting.next;
        sort(sighting);
      }
    }
    watchedByPacer = !held.isEmpty();
    return watchedByPacer;
  }

  private boolean hand(Sighting sighting, UpdateSink sink) {
    int untold = sighting.untold;
    told(sighting);
    return sink.update(sighting.body, (untold & Body.STATE) != 0, (untold & Body.HEADING) != 0);
  }

  private void told(Sighting sighting) {
    SightingQueue.remove(sighting);
    sighting.untold = 0;
    sighting.toldAt = pacer.now;
  }

  private void replan(Sighting sighting) {
    if (selective && sighting.untold != 0) {
      sighting.dueAt = sighting.toldAt + Relevance.interval(sighting);
      sort(sighting);
    }
  }

  private void sort(Sighting sighting) {
    if (isDue(sighting.dueAt)) {
      release(sighting);
      return;
    }
    held.add(sighting);
    firstHeldDueAt = Math.min(firstHeldDueAt, sighting.dueAt);
    if (!watchedByPacer) {
      watchedByPacer = true;
      pacer.watch(this);
    }
  }

  private void release(Sighting sighting) {
    boolean first = due.isEmpty();
    due.add(sighting);
    if (first) {
      listener.updatesWaiting();
    }
  }

  private boolean isDue(double time) {
    return time <= pacer.now + ROUNDING_SECONDS;
  }

  private void becomeSelective() {
    if (!selective) {
      selective = true;
      objects.forEach(
          object -> object.seen.values().forEach(sighting -> sighting.addObserver(object)));
    }
  }
}
