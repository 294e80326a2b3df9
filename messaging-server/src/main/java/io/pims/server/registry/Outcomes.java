package io.pims.server.registry;

import java.util.LinkedHashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * The work that somebody waits for. Each piece ends once, on the engine's thread: with its result,
 * or as a failure if the registry hangs first.
 */
final class Outcomes {
  /** One piece of work. Its identity is what counts. */
  static final class Ticket {
    private final Runnable onFailure;

    private Ticket(Runnable onFailure) {
      this.onFailure = onFailure;
    }
  }

  private final Set<Ticket> open = new LinkedHashSet<>();
  private final Queue<Runnable> ended = new ConcurrentLinkedQueue<>();

  synchronized Ticket open(Runnable onFailure) {
    Ticket ticket = new Ticket(onFailure);
    open.add(ticket);
    return ticket;
  }

  synchronized boolean isOpen(Ticket ticket) {
    return open.contains(ticket);
  }

  /** Returns false if it has been given up on. */
  synchronized boolean succeed(Ticket ticket, Runnable onSuccess) {
    return open.remove(ticket) && ended.add(onSuccess);
  }

  synchronized void fail(Ticket ticket) {
    if (open.remove(ticket)) {
      ended.add(ticket.onFailure);
    }
  }

  /** Returns how many there were. */
  synchronized int failAll() {
    int count = open.size();
    open.forEach(ticket -> ended.add(ticket.onFailure));
    open.clear();
    return count;
  }

  boolean hasNews() {
    return !ended.isEmpty();
  }

  void report() {
    for (Runnable outcome; (outcome = ended.poll()) != null; ) {
      outcome.run();
    }
  }
}
