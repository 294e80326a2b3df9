package io.pims.visibility;

import static java.util.Objects.requireNonNull;

import io.pims.store.Action;
import io.pims.store.LeaveCause;
import io.pims.store.ObjectSample;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.ObjectArrayList;
import org.jspecify.annotations.Nullable;

/** What one tick did to the views, in order. Valid until the next tick. */
public final class ViewChanges {
  /** What an entry says. */
  public enum Kind {
    ENTER,
    LEAVE,
    EVENT,
    /** Another server is about to claim the observer, and will miss any later change to it. */
    REQUESTED,
    /** Another owner has claimed the observer. What it saw leaves next. */
    SUPERSEDED,
    /** The observer is no longer the client's, and everything that it saw has left. */
    DISOWNED
  }

  /** The arrays shrink back to this after a burst. */
  private static final int USUAL_SIZE = 1 << 15;

  private static final Kind[] KINDS = Kind.values();
  private static final int WIDTH = 4;

  private final IntArrayList numbers = new IntArrayList();
  private final ObjectArrayList<@Nullable Object> details = new ObjectArrayList<>();

  public int size() {
    return details.size();
  }

  public Kind kind(int entry) {
    return KINDS[numbers.getInt(WIDTH * entry)];
  }

  /** The client that owns the observer, or did at that point. */
  public int client(int entry) {
    return numbers.getInt(WIDTH * entry + 1);
  }

  public int observer(int entry) {
    return numbers.getInt(WIDTH * entry + 2);
  }

  /** The object that enters or leaves, or that sent the event. */
  public int seen(int entry) {
    return numbers.getInt(WIDTH * entry + 3);
  }

  /** For an enter: the object as it was then, or null if the store still shows it so. */
  public @Nullable ObjectSample enteredAs(int entry) {
    return (ObjectSample) details.get(entry);
  }

  public LeaveCause cause(int entry) {
    return (LeaveCause) requireNonNull(details.get(entry));
  }

  /** For a superseded observer: the epoch under which it was the client's. */
  public long formerEpoch(int entry) {
    return ((Action.OwnerChange) requireNonNull(details.get(entry))).formerEpoch();
  }

  public Action.Broadcast event(int entry) {
    return (Action.Broadcast) requireNonNull(details.get(entry));
  }

  @SuppressWarnings("EnumOrdinal") // Keeps an entry to plain numbers.
  void add(Kind kind, int client, int observer, int seen, @Nullable Object detail) {
    numbers.add(kind.ordinal());
    numbers.add(client);
    numbers.add(observer);
    numbers.add(seen);
    details.add(detail);
  }

  void clear() {
    int kept = Math.max(USUAL_SIZE, 2 * size());
    numbers.clear();
    numbers.trim(WIDTH * kept);
    details.clear();
    details.trim(kept);
  }
}
