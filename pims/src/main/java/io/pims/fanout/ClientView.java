package io.pims.fanout;

import io.pims.store.Action;
import io.pims.store.LeaveCause;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import io.pims.visibility.Visibility;
import io.pims.visibility.VisibilityRule;
import it.unimi.dsi.fastutil.ints.IntIntBiConsumer;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * One client's objects, what they see, and what the client is owed. Updates wait here, newest wins:
 * one for each seen object, however many of its objects see it and however slow the client is.
 * Enters, leaves and events are kept only while a queue is {@linkplain #attach attached}.
 *
 * @param <C> what the host knows the client by
 */
public final class ClientView<C> {
  private final C client;
  private final ViewContext context;
  private final ViewRows rows;
  private final IntSet objects = new IntLinkedOpenHashSet(1);
  private @Nullable NoticeQueue notices;
  private @Nullable UpdatePacer pacer;
  private int pairCount;

  /** Stands in for each row's own time until there is a pacer. */
  private long toldAtMillis;

  private int updatesLeftInLap;

  ClientView(C client, ViewContext context) {
    this.client = client;
    this.context = context;
    rows = new ViewRows(context.watchers());
  }

  public C client() {
    return client;
  }

  /** What the store calls this client, or {@link ObjectStore#NONE} while it has no objects. */
  public int number() {
    return rows.view();
  }

  /** Whether that is the handle of one of its objects. */
  public boolean owns(int handle) {
    ObjectStore store = context.store();
    return handle != ObjectStore.NONE && store.isLocal(handle) && store.client(handle) == number();
  }

  /** How many times one of its objects sees an object. */
  public int pairCount() {
    return pairCount;
  }

  /** Whether any update is due. */
  public boolean hasUpdates() {
    return rows.dueCount() > 0;
  }

  /** Offers the due updates in turn. */
  public void takeUpdates(UpdateTaker taker) {
    UpdatePacer paced = pacer;
    int taken = rows.takeDue(taker, paced == null ? null : row -> paced.told(row, nowMillis()));
    toldAtMillis = taken > 0 ? nowMillis() : toldAtMillis;
    updatesLeftInLap = Math.max(0, updatesLeftInLap - taken);
  }

  /** Offers the due updates by priority, for a client that can't be sent them all. */
  public void takePressingUpdates(UpdateTaker taker) {
    for (int row : pacer().dueRowsByPriority()) {
      if (!taker.take(rows.get(row, ViewRows.OBJECT), rows.untold(row))) {
        return;
      }
      told(row);
    }
  }

  /** Starts to count a lap of {@link #takeUpdates}, in which every update due now gets its turn. */
  public void startLap() {
    updatesLeftInLap = rows.end();
  }

  public boolean hasFinishedLap() {
    return updatesLeftInLap == 0 || !hasUpdates();
  }

  /** Queues an enter for every pair in view, and from here on every notice. */
  public void attach(NoticeQueue queue) {
    notices = queue;
    restate(
        (observer, seen) ->
            rows.set(rows.rowOf(seen), ViewRows.ENTERED_AT, queue.addEnter(observer, seen)));
  }

  public void detach() {
    notices = null;
  }

  /** Visits every pair in view, and drops the updates that enters of them would outdate. */
  public void restate(IntIntBiConsumer observerAndSeen) {
    forEachPair(
        (observer, seen) -> {
          told(rows.rowOf(seen));
          observerAndSeen.accept(observer, seen);
        });
  }

  void setNumber(int number) {
    rows.setView(number);
    if (pacer != null && number == ObjectStore.NONE) {
      context.schedule().cancel(pacer);
    }
  }

  IntSet objects() {
    return objects;
  }

  void enter(int observer, int seen, @Nullable ObjectSample enteredAs) {
    int known = rows.rowOf(seen);
    int row = known == ViewRows.NONE ? rows.add(seen) : known;
    pairCount++;
    if (pacer != null) {
      pacer.addObserver(row, observer, row != known);
    }
    if (row == known) {
      rows.set(row, ViewRows.OBSERVERS, rows.get(row, ViewRows.OBSERVERS) + 1);
    } else {
      told(row);
    }
    queueEnter(row, row != known, observer, enteredAs);
    ObjectStore store = context.store();
    if (enteredAs != null
        && enteredAs.revision() != store.revision(seen)
        && store.client(seen) != number()) {
      rows.mark(row, ObjectStore.POSITION | (store.changes(seen) & ObjectStore.VISIBLE));
    }
    plan(row);
  }

  void leave(int observer, int seen, LeaveCause cause) {
    int row = rows.rowOf(seen);
    int observers = rows.get(row, ViewRows.OBSERVERS) - 1;
    pairCount--;
    if (notices != null) {
      queueLeave(notices, row, observer, cause, observers == 0);
    }
    if (observers == 0) {
      rows.remove(row);
    } else {
      rows.set(row, ViewRows.OBSERVERS, observers);
      if (pacer != null) {
        pacer.removeObserver(row, observer);
        pacer.plan(row);
      }
    }
  }

  void hear(int observer, Action.Broadcast event) {
    if (notices != null && !event.reliable() && notices.isShedding()) {
      context.statistics().eventsShed++;
    } else if (notices != null) {
      queue(notices, new Notice.Event(context.store().id(observer), event));
    } else {
      context.statistics().deliveriesDiscarded++;
    }
  }

  /** An object has changed, and this view has a pacer. */
  void changed(int row, int changes) {
    if (rows.has(row, Watchers.DUE)) {
      context.statistics().updatesDropped++;
    } else if (rows.untold(row) != 0) {
      context.statistics().updatesPaced++;
    }
    rows.mark(row, changes);
    plan(row);
  }

  /** One of its objects that paces, or shares a client with one, has moved, turned or changed. */
  void replan(int observer) {
    UpdatePacer paced = pacer();
    for (int seen : context.visibility().seenBy(observer)) {
      paced.plan(rows.rowOf(seen));
    }
  }

  private void queueEnter(int row, boolean isNewRow, int observer, @Nullable ObjectSample as) {
    NoticeQueue queue = notices;
    if (queue == null) {
      return;
    }
    int seen = rows.get(row, ViewRows.OBJECT);
    if (as != null || queue.isShort()) {
      if (isNewRow) {
        rows.set(row, ViewRows.ENTERED_AT, queue.pastPosition());
      }
      queue(
          queue,
          new Notice.Enter(
              context.store().id(observer), as == null ? context.store().sample(seen) : as));
    } else {
      wakeIfIdle(queue);
      rows.set(row, ViewRows.ENTERED_AT, queue.addEnter(observer, seen));
    }
  }

  private void queueLeave(
      NoticeQueue queue, int row, int observer, LeaveCause cause, boolean isLast) {
    ObjectStore store = context.store();
    int seen = rows.get(row, ViewRows.OBJECT);
    if (rows.untold(row) != 0
        && store.isRemoved(seen)
        && VisibilityRule.keeps(store, observer, seen)) {
      // The last move must arrive, however the client's updates are paced.
      queue(queue, new Notice.Update(store.sample(seen), rows.untold(row)));
      told(row);
    }
    if (isLast && queue.holds(rows.get(row, ViewRows.ENTERED_AT))) {
      queue.keep(store.sampleAt(seen, -1));
    }
    // An observer that has gone to another server sees on there.
    if (cause != LeaveCause.LOST || store.client(observer) == number()) {
      queue(queue, new Notice.Leave(store.id(observer), store.id(seen), seen, cause));
    }
  }

  private void queue(NoticeQueue queue, Notice notice) {
    wakeIfIdle(queue);
    queue.add(notice);
    if (queue.hasOverflowed()) {
      context.watchers().woken.add(number());
    }
  }

  private void wakeIfIdle(NoticeQueue queue) {
    if (queue.isEmpty()) {
      context.watchers().woken.add(number());
    }
  }

  private void plan(int row) {
    if (pacer != null) {
      pacer.plan(row);
    } else if (rows.untold(row) != 0) {
      rows.setDue(row, true);
    }
  }

  private void told(int row) {
    rows.told(row);
    toldAtMillis = nowMillis();
    if (pacer != null) {
      pacer.told(row, toldAtMillis);
    }
  }

  private UpdatePacer pacer() {
    if (pacer != null) {
      return pacer;
    }
    UpdatePacer made = new UpdatePacer(context.store(), rows, context.schedule());
    pacer = made;
    rows.widen();
    BitSet hasObserver = new BitSet();
    forEachPair(
        (observer, seen) -> {
          int row = rows.rowOf(seen);
          made.addObserver(row, observer, !hasObserver.get(row));
          hasObserver.set(row);
        });
    hasObserver.stream().forEach(row -> made.told(row, toldAtMillis));
    return made;
  }

  private void forEachPair(IntIntBiConsumer observerAndSeen) {
    Visibility visibility = context.visibility();
    for (int observer : objects.toIntArray()) {
      if (visibility.observingClient(observer) == number()) {
        for (int seen : visibility.seenBy(observer)) {
          observerAndSeen.accept(observer, seen);
        }
      }
    }
  }

  private long nowMillis() {
    return context.schedule().nowMillis;
  }
}
