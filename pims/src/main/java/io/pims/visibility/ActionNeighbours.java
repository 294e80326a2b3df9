package io.pims.visibility;

import io.pims.store.Action;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Finds the objects that may have been near a swept move or an event when it was logged. The index
 * holds one position for each object, so it is searched both before and after it takes in the
 * tick's moves.
 */
final class ActionNeighbours {
  private final ObjectStore store;
  private final SpatialIndex index;
  private final BoundingBox box = new BoundingBox();

  /** What the earlier search found, and by log index where each action's share of it ends. */
  private final IntArrayList earlier = new IntArrayList();

  private final IntArrayList earlierEnds = new IntArrayList();
  private final IntArrayList found = new IntArrayList();
  private final BitSet isFound = new BitSet();

  ActionNeighbours(ObjectStore store, SpatialIndex index) {
    this.store = store;
    this.index = index;
  }

  /** Call before the index is updated. */
  void searchEarlierPositions() {
    earlier.clear();
    earlierEnds.clear();
    IntConsumer keepIfChanged =
        handle -> {
          if (store.changes(handle) != 0) {
            earlier.add(handle);
          }
        };
    List<Action> log = store.log();
    for (int i = 0; i < log.size(); i++) {
      search(log.get(i), keepIfChanged);
      earlierEnds.add(earlier.size());
    }
  }

  int count(Action action) {
    int[] count = {0};
    search(action, handle -> count[0]++);
    return count[0];
  }

  /** The neighbours of the actor's action, each once. Valid until the next call. */
  IntArrayList of(int logIndex, ObjectSample actor) {
    found.clear();
    isFound.set(actor.handle());
    int first = logIndex == 0 ? 0 : earlierEnds.getInt(logIndex - 1);
    for (int i = first; i < earlierEnds.getInt(logIndex); i++) {
      add(earlier.getInt(i));
    }
    search(store.log().get(logIndex), this::add);
    if (actor.revision() != store.revision(actor.handle())) {
      // Objects that travel with the actor were near it at a position that the index never held.
      index.search(actor.profile(), box.around(store, actor.handle()), this::add);
    }
    isFound.clear(actor.handle());
    for (int i = 0; i < found.size(); i++) {
      isFound.clear(found.getInt(i));
    }
    return found;
  }

  private void search(Action action, IntConsumer visitor) {
    if (action instanceof Action.SweptMove move) {
      index.search(move.end().profile(), box.around(move.start(), move.end()), visitor);
    } else if (action instanceof Action.Broadcast event) {
      ObjectSample sender = event.sender();
      box.around(sender.position(), sender);
      index.searchHearers(sender.profile(), event.kind(), box, visitor);
    }
  }

  private void add(int handle) {
    if (!isFound.get(handle)) {
      isFound.set(handle);
      found.add(handle);
    }
  }
}
