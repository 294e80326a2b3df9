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
final class Resumption {
  /** Past this many, deliveries go through as they come. */
  private static final int MOST_HELD = 1 << 20;

  record Pair(String observer, String id) {}

  /** Whether no delivery fell between the two connections. */
  final boolean whole;

  private final Set<Pair> unconfirmed;
  private final List<Delivery> held = new ArrayList<>();

  Resumption(boolean whole, Set<Pair> inView) {
    this.whole = whole;
    unconfirmed = inView;
  }

  /** After a break the server starts from old positions, so its first word is not its last. */
  boolean hold(Delivery delivery) {
    boolean aboutTheView =
        delivery instanceof Delivery.Enter
            || delivery instanceof Delivery.Update
            || delivery instanceof Delivery.Leave
            || delivery instanceof Delivery.Event;
    return !whole && aboutTheView && held.add(delivery);
  }

  boolean isFull() {
    return held.size() >= MOST_HELD;
  }

  /** Whether the program already knows of this pair, so that the enter is only an update. */
  boolean confirms(Delivery.Enter enter) {
    return unconfirmed.remove(new Pair(enter.observer(), enter.id()));
  }

  /** What was held, less the sightings that were over again, then the leaves that were missed. */
  void finish(Consumer<Delivery> program) {
    Map<Pair, Integer> lastLeaves = new HashMap<>();
    for (int i = 0; i < held.size(); i++) {
      if (held.get(i) instanceof Delivery.Leave leave) {
        lastLeaves.put(new Pair(leave.observer(), leave.id()), i);
      }
    }
    for (int i = 0; i < held.size(); i++) {
      Pair pair = pairOf(held.get(i));
      if (pair == null || i > lastLeaves.getOrDefault(pair, -1)) {
        program.accept(held.get(i));
      }
    }
    LeaveCode reason = whole ? LeaveCode.RANGE : LeaveCode.LOST;
    unconfirmed.forEach(
        pair -> program.accept(new Delivery.Leave(pair.observer(), pair.id(), reason)));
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
