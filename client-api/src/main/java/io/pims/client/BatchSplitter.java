package io.pims.client;

import java.util.List;
import java.util.function.Predicate;

/** Splits a batch into messages without knowing how a transport encodes it. */
final class BatchSplitter {
  private BatchSplitter() {}

  /** Offers {@code items} in order, halving any part that {@code sendIfItFits} turns down. */
  static <T> void send(List<T> items, Predicate<List<T>> sendIfItFits) {
    if (items.isEmpty() || sendIfItFits.test(items)) {
      return;
    }
    if (items.size() == 1) {
      throw tooLarge();
    }
    int half = items.size() / 2;
    send(items.subList(0, half), sendIfItFits);
    send(items.subList(half, items.size()), sendIfItFits);
  }

  static RefusedException tooLarge() {
    return new RefusedException(
        RefusedException.Code.LIMIT, "the request does not fit in one message, even alone");
  }
}
