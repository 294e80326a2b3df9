package io.pims.engine;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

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
  final Set<Own> objects = new LinkedHashSet<>(2);
  final SightTable table;
  private final Counters counters;
  private final Pacer pacer;
  private final Bodies bodies;

  private int pairs;

  /** Whether it has ever paced or ranked. Until then, nothing pays for relevance. */
  private boolean selective;

  /** Stands in for each sighting's own time until it is selective. */
  private double toldAt;

  private final Int2ObjectMap<Sighting> sightings = new Int2ObjectOpenHashMap<>(0);
  private final SightingQueue held = new SightingQueue();
  private double firstHeldDueAt = Double.POSITIVE_INFINITY;
  private boolean watchedByPacer;

  Viewer(ViewListener listener, Counters counters, Pacer pacer, Bodies bodies, Watchers watchers) {
    this.listener = listener;
    this.counters = counters;
    this.pacer = pacer;
    this.bodies = bodies;
    table = new SightTable(this, bodies, watchers);
  }

  /** How many times one of its objects sees an object. */
  public int pairsInView() {
    return pairs;
  }

  /** Whether any update is due. */
  public boolean hasUpdates() {
    return table.nextDue() != SightTable.NONE;
  }

  /** Hands over the updates that are due, in turn, while the sink has room. */
  public void takeUpdates(UpdateSink sink) {
    boolean room = true;
    while (room && hasUpdates()) {
      room = hand(table.nextDue(), sink);
    }
  }

  /**
   * The same, and faster: updates of position alone may go to {@code moves}, many at once. That
   * takes all that it is given, and returns whether there is room for more.
   */
  public void takeUpdates(Predicate<MovedBodies> moves, UpdateSink others) {
    boolean room = true;
    while (room && hasUpdates()) {
      if (!selective && table.isMoveNext()) {
        bodies.moved.takeFrom(table);
        toldAt = pacer.now;
        room = moves.test(bodies.moved);
      } else {
        room = hand(table.nextDue(), others);
      }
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
    for (int row = table.dueFrom(0); row != SightTable.NONE; row = table.dueFrom(row + 1)) {
      Sighting sighting = sighting(table.body(row));
      sighting.priority = Relevance.weight(sighting) * (pacer.now - sighting.toldAt);
      ranked.add(sighting);
    }

    ranked.sort(MOST_PRESSING_FIRST);
    for (int i = 0; i < ranked.size() && hand(table.rowOf(ranked.get(i).body), sink); ) {
      i++;
    }
  }

  /** Reports the whole view as enters again, and drops the updates that these outdate. */
  public void replay(BiConsumer<Body, Body> observerAndSeen) {
    for (Own object : objects) {
      bodies.forEach(
          object.seen,
          seen -> {
            told(table.rowOf(seen), seen);
            observerAndSeen.accept(object.body, seen);
          });
    }
  }

  boolean isSelective() {
    return selective;
  }

  void see(Own observer, Body body) {
    table.addObserver(body);
    pairs++;
    toldAt = pacer.now;
    if (selective) {
      noteObserver(observer, body);
      replan(body);
    }
  }

  void unsee(Own observer, Body body) {
    pairs--;
    boolean last = table.removeObserver(body);
    if (selective && last) {
      SightingQueue.remove(sightings.remove(body.index()));
    } else if (selective) {
      sighting(body).observers.remove(observer);
      replan(body);
    }
  }

  void changed(int row, Body body, int changes) {
    if (table.untold(row) != 0) {
      counters.add(
          table.isDue(row) ? EngineCounter.UPDATES_DROPPED : EngineCounter.UPDATES_PACED, 1);
    }
    table.addUntold(row, changes);
    if (selective) {
      replan(body);
    } else {
      release(row);
    }
  }

  /** One of its objects is new, or has moved, turned or changed its profile. */
  void observerChanged(Own observer) {
    if ((observer.body.changes & Body.SHAPE) != 0 && observer.body.profile.pacing() != null) {
      becomeSelective();
    }
    if (selective) {
      bodies.forEach(observer.seen, this::replan);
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

  private boolean hand(int row, UpdateSink sink) {
    int untold = table.untold(row);
    Body body = table.body(row);
    told(row, body);
    return sink.update(body, (untold & Body.STATE) != 0, (untold & Body.HEADING) != 0);
  }

  private void told(int row, Body body) {
    table.told(row);
    toldAt = pacer.now;
    if (selective) {
      Sighting sighting = sighting(body);
      SightingQueue.remove(sighting);
      sighting.toldAt = toldAt;
    }
  }

  private void replan(Body body) {
    if (table.untold(table.rowOf(body)) != 0) {
      Sighting sighting = sighting(body);
      sighting.dueAt = sighting.toldAt + Relevance.interval(sighting);
      sort(sighting);
    }
  }

  private void sort(Sighting sighting) {
    int row = table.rowOf(sighting.body);
    if (isDue(sighting.dueAt)) {
      SightingQueue.remove(sighting);
      release(row);
      return;
    }
    table.postpone(row);
    held.add(sighting);
    firstHeldDueAt = Math.min(firstHeldDueAt, sighting.dueAt);
    if (!watchedByPacer) {
      watchedByPacer = true;
      pacer.watch(this);
    }
  }

  private void release(int row) {
    boolean first = !hasUpdates();
    table.makeDue(row);
    if (first) {
      listener.updatesWaiting();
    }
  }

  private boolean isDue(double time) {
    return time <= pacer.now + ROUNDING_SECONDS;
  }

  private Sighting sighting(Body body) {
    return sightings.get(body.index());
  }

  private void noteObserver(Own observer, Body body) {
    sightings
        .computeIfAbsent(body.index(), unused -> new Sighting(body, toldAt))
        .observers
        .add(observer);
  }

  private void becomeSelective() {
    if (!selective) {
      selective = true;
      table.offerShortcut();
      objects.forEach(object -> bodies.forEach(object.seen, body -> noteObserver(object, body)));
    }
  }
}
