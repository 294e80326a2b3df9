package io.pims.server.session;

import io.pims.wire.Delivery;
import java.util.Iterator;
import java.util.List;

/**
 * Reads what encoding some deliveries will need, which by now has left the processor's caches. In a
 * loop this short many fetches are under way at once; the encoder would wait for each in turn.
 */
public final class Prefetch {
  /** Keeps the reads from being optimised away. Its value means nothing, so threads may race. */
  static int kept;

  private Prefetch() {}

  public static void all(List<Delivery> deliveries) {
    int sum = 0;
    for (int i = 0; i < deliveries.size(); i++) {
      sum += read(deliveries.get(i));
    }
    kept = sum;
  }

  static void first(int count, Iterable<Outgoing> messages) {
    int sum = 0;
    Iterator<Outgoing> each = messages.iterator();
    for (int i = 0; i < count && each.hasNext(); i++) {
      sum += read(each.next().delivery());
    }
    kept = sum;
  }

  private static int read(Delivery delivery) {
    if (delivery instanceof Delivery.Update update) {
      return update.id().length() + (int) update.pos().z();
    } else if (delivery instanceof Delivery.Enter enter) {
      return enter.observer().length()
          + enter.id().length()
          + enter.name().length()
          + enter.type().length()
          + (int) enter.pos().z();
    }
    return delivery instanceof Delivery.Leave leave
        ? leave.observer().length() + leave.id().length()
        : 0;
  }
}
