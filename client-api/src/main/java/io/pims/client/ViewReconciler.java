package io.pims.client;

import io.pims.wire.Delivery;
import io.pims.wire.LeaveCode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns the start of a new connection's stream, which tells the whole view afresh, into the
 * difference from what the program already has.
 */
final class ViewReconciler {
  /** Once this many deliveries are held, reconciling ends early. */
  private static final int MOST_HELD = 1 << 20;

  record Pair(String observer, String id) {}

  /** Whether no delivery fell between the two connections. */
  final boolean gapless;

  private final Set<Pair> unconfirmed;
  private final List<Delivery> held = new ArrayList<>();

  ViewReconciler(boolean gapless, Set<Pair> inView) {
    this.gapless = gapless;
    unconfirmed = inView;
  }

  /**
   * Returns whether the delivery is held back. After a break the server starts from old positions,
   * so what it says before it has caught up may be undone again.
   */
  boolean hold(Delivery delivery) {
    boolean aboutTheView =
        delivery instanceof Delivery.Enter
            || delivery instanceof Delivery.Update
            || delivery instanceof Delivery.Leave
            || delivery instanceof Delivery.Event;
    return !gapless && aboutTheView && held.add(delivery);
  }

  boolean isFull() {
    return held.size() >= MOST_HELD;
  }

  /** Whether the program already knows of this pair, so that the enter is only an update. */
  boolean confirms(Delivery.Enter enter) {
    return unconfirmed.remove(new Pair(enter.observer(), enter.id()));
  }

  /** Passes on what was held, without pairs that entered and left again, then the missed leaves. */
  void finish(Consumer<Delivery> consumer) {
    Map<Pair, Integer> lastLeaves = new HashMap<>();
    for (int i = 0; i < held.size(); i++) {
      if (held.get(i) instanceof Delivery.Leave leave) {
        lastLeaves.put(new Pair(leave.observer(), leave.id()), i);
      }
    }
    for (int i = 0; i < held.size(); i++) {
      Pair pair = pairOf(held.get(i));
      if (pair == null || i > lastLeaves.getOrDefault(pair, -1)) {
        consumer.accept(held.get(i));
      }
    }
    LeaveCode reason = gapless ? LeaveCode.RANGE : LeaveCode.LOST;
    unconfirmed.forEach(
        pair -> consumer.accept(new Delivery.Leave(pair.observer(), pair.id(), reason)));
  }

  private static @Nullable Pair pairOf(Delivery delivery) {
    if (delivery instanceof Delivery.Enter enter) {
      return new Pair(enter.observer(), enter.id());
    } else if (delivery instanceof Delivery.Leave leave) {
      return new Pair(leave.observer(), leave.id());
    }
    return delivery instanceof Delivery.Event event
        ? new Pair(event.observer(), event.from())
        : null;
  }
}
