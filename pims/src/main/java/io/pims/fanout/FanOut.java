package io.pims.fanout;

import static java.util.Objects.requireNonNull;

import io.pims.store.ObjectStore;
import io.pims.store.Statistics;
import io.pims.visibility.ViewChanges;
import io.pims.visibility.Visibility;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns a tick's changes into what each client is owed. Its work follows what changed: a client
 * with nothing new is not visited.
 *
 * @param <C> what the host knows a client by
 */
public final class FanOut<C> {
  private final ObjectStore store;
  private final Watchers watchers = new Watchers();
  private final ViewContext context;
  private final Watchers.PacedViews paced =
      (number, row, changes) -> view(number).changed(row, changes);

  /** By number. A view has one only while it has objects, so a host needn't close it. */
  private final List<@Nullable ClientView<C>> views = new ArrayList<>();

  private final IntArrayList freeNumbers = new IntArrayList();

  // The views that have lost their last object since the last tick began, and in the one before.
  private final Set<ClientView<C>> emptied = new LinkedHashSet<>();
  private final List<ClientView<C>> releasable = new ArrayList<>();

  public FanOut(ObjectStore store, Visibility visibility, Statistics statistics) {
    this.store = store;
    context =
        new ViewContext(
            store,
            visibility,
            watchers,
            new PacingSchedule(),
            new NoticeQueue.Backlog(),
            statistics);
  }

  public ClientView<C> newView(C client) {
    return new ClientView<>(client, context);
  }

  /** A queue that {@linkplain NoticeQueue#hasOverflowed overflows} above so many bytes. */
  public NoticeQueue newQueue(long mostBytes) {
    return new NoticeQueue(store, context.backlog(), mostBytes);
  }

  /** The view with a number that the store or the last tick's changes hold. */
  public ClientView<C> view(int number) {
    return requireNonNull(views.get(number));
  }

  /** Notes that the view is about to own the object, and returns its number. */
  public int assign(ClientView<C> view, int handle) {
    if (view.number() == ObjectStore.NONE) {
      if (freeNumbers.isEmpty()) {
        freeNumbers.add(views.size());
        views.add(null);
      }
      view.setNumber(freeNumbers.popInt());
      views.set(view.number(), view);
    }
    view.objects().add(handle);
    return view.number();
  }

  /** The fan-out phase. */
  public void distribute(ViewChanges changes, double now) {
    context.schedule().nowMillis = Math.round(1000 * now);
    watchers.woken.clear();
    releaseEmptied();
    // Before the enters, which carry these changes themselves.
    markUpdates();
    apply(changes);
    replanObservers();
    context.schedule().releaseDue();
  }

  /** Takes in enters, leaves and events. */
  public void apply(ViewChanges changes) {
    for (int i = 0; i < changes.size(); i++) {
      ClientView<C> view = view(changes.client(i));
      int observer = changes.observer(i);
      switch (changes.kind(i)) {
        case ENTER -> view.enter(observer, changes.seen(i), changes.enteredAs(i));
        case LEAVE -> view.leave(observer, changes.seen(i), changes.cause(i));
        case EVENT -> view.hear(observer, changes.event(i));
        case REQUESTED, SUPERSEDED -> {}
        case DISOWNED -> disown(view, observer);
      }
    }
  }

  /**
   * The numbers of the views that the last tick gave updates or notices where they had none, or
   * whose notices it made overflow. A number may come twice.
   */
  public IntArrayList woken() {
    return watchers.woken;
  }

  /** The bytes that wait in all notice queues. */
  public long backlogBytes() {
    return context.backlog().bytes;
  }

  private void markUpdates() {
    IntArrayList changed = store.changed();
    long overwritten = 0;
    for (int i = 0; i < changed.size(); i++) {
      int handle = changed.getInt(i);
      int visible = store.changes(handle) & ObjectStore.VISIBLE;
      if (visible != 0) {
        overwritten += watchers.tell(handle, visible, store.client(handle), paced);
      }
    }
    context.statistics().updatesDropped += overwritten;
  }

  private void replanObservers() {
    IntArrayList changed = store.changed();
    for (int i = 0; i < changed.size(); i++) {
      int handle = changed.getInt(i);
      int changes = store.changes(handle);
      if (changes != ObjectStore.STATE && store.isLocal(handle)) {
        boolean startsPacing =
            (changes & ObjectStore.SHAPE) != 0 && store.profile(handle).pacing() != null;
        if (startsPacing || watchers.isPaced(store.client(handle))) {
          view(store.client(handle)).replan(handle);
        }
      }
    }
  }

  private void disown(ClientView<C> view, int handle) {
    if (!view.owns(handle) && view.objects().remove(handle) && view.objects().isEmpty()) {
      emptied.add(view);
    }
  }

  /** A number is freed a whole tick late, when no log or list of changes can name it any more. */
  private void releaseEmptied() {
    for (ClientView<C> view : releasable) {
      if (view.objects().isEmpty()
          && view.number() != ObjectStore.NONE
          && !emptied.contains(view)) {
        views.set(view.number(), null);
        freeNumbers.add(view.number());
        view.setNumber(ObjectStore.NONE);
      }
    }
    releasable.clear();
    releasable.addAll(emptied);
    emptied.clear();
  }
}
