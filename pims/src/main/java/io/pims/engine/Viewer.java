package io.pims.engine;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One client of an engine: it owns objects, and is told what they see.
 *
 * <p>Enters and leaves go to its listener as they happen. Updates wait here, newest wins, until it
 * takes them: one for each seen object, however many of its objects see it and however slow it is.
 */
public final class Viewer {
  final ViewListener listener;
  private final Counters counters;
  private final Int2ObjectMap<Sighting> sightings = new Int2ObjectOpenHashMap<>(0);
  private @Nullable Sighting first;
  private @Nullable Sighting last;
  private int pairs;

  Viewer(ViewListener listener, Counters counters) {
    this.listener = listener;
    this.counters = counters;
  }

  /** How many times one of its objects sees an object. */
  public int pairsInView() {
    return pairs;
  }

  public boolean hasUpdates() {
    return first != null;
  }

  /** Hands over waiting updates, longest waiting first, until the sink has no more room. */
  public void takeUpdates(UpdateSink sink) {
    boolean room = true;
    while (room && first != null) {
      Sighting sighting = first;
      int untold = sighting.untold;
      dequeue(sighting);
      room = sink.update(sighting.body, (untold & Body.STATE) != 0, (untold & Body.HEADING) != 0);
    }
  }

  /** One more of its objects sees {@code body}. */
  Sighting see(Body body) {
    Sighting sighting = sightings.get(body.index());
    if (sighting == null) {
      sighting = new Sighting(this, body);
      sightings.put(body.index(), sighting);
      sighting.placeAmongWatchers = body.watchers.size();
      body.watchers.add(sighting);
    }
    sighting.observers++;
    pairs++;
    return sighting;
  }

  /** One fewer of its objects sees the body. */
  void unsee(Sighting sighting) {
    pairs--;
    if (--sighting.observers > 0) {
      return;
    }
    sightings.remove(sighting.body.index());
    if (sighting.untold != 0) {
      dequeue(sighting);
    }
    List<Sighting> watchers = sighting.body.watchers;
    Sighting moved = watchers.remove(watchers.size() - 1);
    if (moved.viewer != this) {
      moved.placeAmongWatchers = sighting.placeAmongWatchers;
      watchers.set(moved.placeAmongWatchers, moved);
    }
  }

  void changed(Sighting sighting, int changes) {
    boolean waiting = sighting.untold != 0;
    sighting.untold |= changes;
    if (waiting) {
      counters.add(EngineCounter.UPDATES_DROPPED, 1);
      return;
    }
    Sighting before = last;
    sighting.previous = before;
    last = sighting;
    if (before != null) {
      before.next = sighting;
    } else {
      first = sighting;
      listener.updatesWaiting();
    }
  }

  private void dequeue(Sighting sighting) {
    if (sighting.previous == null) {
      first = sighting.next;
    } else {
      sighting.previous.next = sighting.next;
    }
    if (sighting.next == null) {
      last = sighting.previous;
    } else {
      sighting.next.previous = sighting.previous;
    }
    sighting.previous = null;
    sighting.next = null;
    sighting.untold = 0;
  }
}
