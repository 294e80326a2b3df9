package io.pims.client;

import io.pims.wire.Command;
import io.pims.wire.Delivery;
import java.math.BigInteger;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A client's session across its connections: the one in use, and what waits between two. A {@link
 * Reconnector} makes each next one, on a thread that ends with its job.
 */
final class Link {
  private final ClientOptions options;
  private final View view;
  private final Dispatcher dispatcher;
  private final Reconnector reconnector;

  /** Held while writing, so that nothing goes to a connection that is being left. */
  private final Object lock = new Object();

  private final Backlog backlog = new Backlog();
  private volatile @Nullable Connection current;
  private volatile @Nullable ConnectionException ended;

  private volatile @Nullable String leadId;
  private volatile Delivery.Welcome welcome;
  private boolean handingOver;

  /** Whether it was {@link #close} that ended the link, so that its objects are to go. */
  private volatile boolean saysBye;

  Link(String urls, ClientOptions options, View view, Listener listener) {
    this.options = options;
    this.view = view;
    dispatcher = new Dispatcher(view, listener, this::redirected);
    reconnector = new Reconnector(urls, options, dispatcher::deliver);
    synchronized (lock) {
      Connection first = reconnector.first();
      welcome = first.welcome();
      use(first);
    }
  }

  Delivery.Welcome welcome() {
    return welcome;
  }

  boolean isConnected() {
    return current != null && ended == null;
  }

  void setLead(@Nullable String id) {
    leadId = id;
  }

  /** Sends a move or an event, now or on the next connection. False if it is too large. */
  boolean send(Command command) {
    synchronized (lock) {
      requireOpen();
      Connection connection = current;
      try {
        if (connection != null) {
          return connection.send(command);
        }
      } catch (ConnectionException e) {
        if (!options.reconnects()) {
          throw e;
        }
      }
      // After a break, the view's record of the latest moves stands for all of them.
      if (handingOver || command instanceof Command.Send) {
        backlog.add(command);
      }
      return true;
    }
  }

  /** Waits for a connection and for the answer; empty if the command is too large. */
  Optional<Delivery> ask(Function<BigInteger, Command> command) {
    Connection connection;
    Optional<CompletableFuture<Delivery>> answer;
    synchronized (lock) {
      connection = awaitConnection();
      answer = connection.request(command);
    }
    return answer.map(connection::await);
  }

  CompletableFuture<Void> syncAsync() {
    synchronized (lock) {
      requireOpen();
      Connection connection = current;
      return connection == null ? backlog.sync() : connection.sync();
    }
  }

  /** The receiving thread can't wait for an answer that only it could receive. */
  void refuseOnReceiver(String method) {
    if (dispatcher.isOnItsThread()) {
      throw new IllegalStateException(
          method + " waits for the server, so a listener must hand it to another thread");
    }
  }

  /** Says bye if there is, or is about to be, a connection to say it on. */
  void close() {
    Connection last;
    synchronized (lock) {
      try {
        last = handingOver && !dispatcher.isOnItsThread() ? awaitConnection() : current;
      } catch (ConnectionException e) {
        last = null;
      }
      if (end(Connection.closed())) {
        saysBye = true;
      }
    }
    if (last != null) {
      last.close();
    }
  }

  /** Hangs up without a bye. */
  void drop() {
    // Without the lock, which a write that is stuck holds until its connection is dropped.
    ended = ended == null ? Connection.closed() : ended;
    Connection last = current;
    if (last != null) {
      last.drop();
    }
    end(Connection.closed());
  }

  private void use(Connection connection) {
    current = connection;
    handingOver = false;
    lock.notifyAll();
    connection.whenFinished(cause -> broke(connection, cause));
  }

  private void broke(Connection connection, ConnectionException cause) {
    synchronized (lock) {
      if (!connection.equals(current) || ended != null) {
        return;
      }
      current = null;
      // Whoever has taken the session over would only be thrown out in turn.
      boolean replaced = cause.isUnauthorized() && !reconnector.mayHaveCausedTakeover();
      if (options.reconnects() && !replaced && !connection.wasInterrupted()) {
        work(this::reconnect);
        return;
      }
      end(cause);
    }
    dispatcher.disconnected(cause);
  }

  private void redirected(Delivery.Redirect redirect) {
    synchronized (lock) {
      Connection old = current;
      if (old != null && options.reconnects()) {
        work(() -> handOver(old, redirect));
      }
    }
  }

  private static void work(Runnable job) {
    Thread thread = new Thread(job, "pims-client reconnect");
    thread.setDaemon(true);
    thread.start();
  }

  /** Reads the old connection to its end before the new one, so that nothing falls in between. */
  private void handOver(Connection old, Delivery.Redirect redirect) {
    Connection next = reconnector.reach(redirect);
    if (next == null) {
      return;
    }
    if (!leave(old)) {
      next.drop();
      return;
    }
    try {
      old.await(old.request(Command.Handover::new).orElseThrow(Batches::tooLarge));
    } catch (PimsException e) {
      next.drop();
      stayOn(old);
      return;
    }
    try {
      next.greet(options.withResume(welcome.resume()));
      if (view.ownIds().isEmpty()) {
        old.close();
      } else if (next.welcome().objects().isEmpty()) {
        next.close();
        stayOn(old);
        return;
      }
      boolean whole = old.awaitFinish().isUnauthorized() || view.ownIds().isEmpty();
      resume(next, whole);
    } catch (PimsException e) {
      next.drop();
      old.drop();
      old.awaitFinish();
      reconnect();
    }
  }

  private boolean leave(Connection old) {
    synchronized (lock) {
      if (!old.equals(current) || ended != null) {
        return false;
      }
      current = null;
      handingOver = true;
      return true;
    }
  }

  private void stayOn(Connection old) {
    synchronized (lock) {
      if (ended == null) {
        backlog.flush(old);
        use(old);
        return;
      }
    }
    abandon(old);
  }

  /** For a connection that has the session, but became ready only after the link had ended. */
  private void abandon(Connection connection) {
    if (saysBye) {
      connection.close();
    } else {
      connection.drop();
    }
  }

  private void reconnect() {
    synchronized (lock) {
      handingOver = false;
    }
    try {
      resume(reconnector.again(welcome.resume()), false);
    } catch (PimsException e) {
      ConnectionException cause =
          new ConnectionException("could not reconnect: " + e.getMessage(), e);
      if (end(cause)) {
        dispatcher.disconnected(cause);
      }
    }
  }

  /** {@code whole} says that the last connection's stream ended where this one's begins. */
  private void resume(Connection next, boolean whole) {
    synchronized (lock) {
      if (ended != null) {
        abandon(next);
        return;
      }
      welcome = next.welcome();
      Set<String> kept = Set.copyOf(welcome.objects());
      dispatcher.expectResume(whole);
      try {
        if (!whole) {
          backlog.forgetMoves();
          Batches.send(view.latestMoves(kept), part -> next.send(new Command.Move(null, part)));
        }
        String lead = leadId;
        if (lead != null && kept.contains(lead)) {
          next.send(new Command.Follow(null, lead));
        }
        CompletableFuture<?> unused = next.sync().thenRun(dispatcher::finishResume);
      } catch (ConnectionException expected) {
        // Its end is reported below, and starts the next attempt.
      }
      backlog.flush(next);
      use(next);
      next.proceed();
    }
  }

  private Connection awaitConnection() {
    long deadline = System.nanoTime() + options.answerTimeout().toNanos();
    try {
      for (Connection connection = current; ; connection = current) {
        requireOpen();
        if (connection != null) {
          return connection;
        } else if (deadline - System.nanoTime() <= 0) {
          throw new ConnectionException(
              "no server within " + options.answerTimeout().toMillis() + " ms; still trying", null);
        }
        TimeUnit.NANOSECONDS.timedWait(lock, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ConnectionException("interrupted while waiting for a server", e);
    }
  }

  private void requireOpen() {
    ConnectionException cause = ended;
    if (cause != null) {
      throw cause.here();
    }
  }

  /** Returns whether this was the first cause. */
  private boolean end(ConnectionException cause) {
    synchronized (lock) {
      boolean first = ended == null;
      ended = first ? cause : ended;
      reconnector.cancel();
      backlog.fail(cause);
      lock.notifyAll();
      return first;
    }
  }
}
