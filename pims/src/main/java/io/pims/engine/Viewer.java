package io.pims.engine;

import io.pims.fanout.ClientView;
import io.pims.fanout.FanOut;
import io.pims.fanout.UpdateTaker;
import io.pims.store.ObjectStore;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * One client of an engine: it owns objects, and is told what they see.
 *
 * <p>Enters, leaves and events go to its listener after each tick. Updates wait here, newest wins,
 * until they are due and it takes them: one for each seen object, however many of its objects see
 * it and however slow it is.
 */
public final class Viewer {
  final ViewListener listener;
  final ClientView<Viewer> view;
  private final Bodies bodies;
  private final MovedBodies moved;

  Viewer(ViewListener listener, FanOut<Viewer> fanOut, Bodies bodies, MovedBodies moved) {
    this.listener = listener;
    this.bodies = bodies;
    this.moved = moved;
    view = fanOut.newView(this);
  }

  /** How many times one of its objects sees an object. */
  public int pairsInView() {
    return view.pairCount();
  }

  /** Whether any update is due. */
  public boolean hasUpdates() {
    return view.hasUpdates();
  }

  /** Hands over the updates that are due, in turn, while the sink has room. */
  public void takeUpdates(UpdateSink sink) {
    view.takeUpdates(new SinkAdapter(sink, false));
  }

  /**
   * The same, and faster: updates of position alone may go to {@code moves}, many at once. That
   * takes all that it is given, and returns whether there is room for more.
   */
  public void takeUpdates(Predicate<MovedBodies> moves, UpdateSink others) {
    for (boolean room = true; room && hasUpdates(); ) {
      moved.clear();
      view.takeUpdates(moved::offer);
      if (moved.size() > 0) {
        room = moves.test(moved);
      } else {
        SinkAdapter adapter = new SinkAdapter(others, true);
        view.takeUpdates(adapter);
        room = adapter.hasRoom;
      }
    }
  }

  /**
   * Like {@link #takeUpdates}, for a sink that can't keep up: the most pressing come first.
   * Priority is relevance and nearness times the wait, so near things stay fresh and nothing
   * starves.
   */
  public void takePressingUpdates(UpdateSink sink) {
    view.takePressingUpdates(new SinkAdapter(sink, false));
  }

  /** Reports the whole view as enters again, and drops the updates that these outdate. */
  public void replay(BiConsumer<Body, Body> observerAndSeen) {
    view.restate(
        (observer, seen) -> observerAndSeen.accept(bodies.get(observer), bodies.get(seen)));
  }

  private final class SinkAdapter implements UpdateTaker {
    private final UpdateSink sink;
    private final boolean stopsAtMoves;
    private boolean hasRoom = true;

    SinkAdapter(UpdateSink sink, boolean stopsAtMoves) {
      this.sink = sink;
      this.stopsAtMoves = stopsAtMoves;
    }

    @Override
    public boolean take(int handle, int changes) {
      boolean takes = hasRoom && !(stopsAtMoves && changes == ObjectStore.POSITION);
      if (takes) {
        hasRoom =
            sink.update(
                bodies.get(handle),
                (changes & ObjectStore.STATE) != 0,
                (changes & ObjectStore.HEADING) != 0);
      }
      return takes;
    }
  }
}
