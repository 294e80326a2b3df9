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
 * ServerConnector} makes each next one, on a thread that ends with its job.
 */
final class ReconnectingSession {
  private final ClientOptions options;
  private final ReceivedView view;
  private final DeliveryDispatcher dispatcher;
  private final ServerConnector connector;

  /** Held while writing, so that nothing goes to a connection that is being left. */
  private final Object lock = new Object();

  private final OfflineQueue offlineQueue = new OfflineQueue();
  private volatile @Nullable ServerConnection current;
  private volatile @Nullable ConnectionException ended;

  private volatile @Nullable String leadId;
  private volatile Delivery.Welcome welcome;
  private boolean handingOver;

  /** Whether {@link #close} ended the session, so that its objects are to be removed. */
  private volatile boolean removesObjects;

  ReconnectingSession(String urls, ClientOptions options, ReceivedView view, Listener listener) {
    this.options = options;
    this.view = view;
    dispatcher = new DeliveryDispatcher(view, listener, this::redirected);
    connector = new ServerConnector(urls, options, dispatcher::deliver);
    synchronized (lock) {
      ServerConnection first = connector.connectFirst();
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
      ServerConnection connection = current;
      try {
        if (connection != null) {
          return connection.send(command);
        }
      } catch (ConnectionException e) {
        if (!options.reconnects()) {
          throw e;
        }
      }
      // After a break, moves need no queue: the view resends the latest of each object.
      if (handingOver || command instanceof Command.Send) {
        offlineQueue.add(command);
      }
      return true;
    }
  }

  /** Waits for a connection and for the answer; empty if the command is too large. */
  Optional<Delivery> ask(Function<BigInteger, Command> command) {
    ServerConnection connection;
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
      ServerConnection connection = current;
      return connection == null ? offlineQueue.sync() : connection.sync();
    }
  }

  /** The receiving thread can't wait for an answer that only it could receive. */
  void refuseOnListenerThread(String method) {
    if (dispatcher.isListenerThread()) {
      throw new IllegalStateException(
          method + " waits for the server, so a listener must hand it to another thread");
    }
  }

  /** Says bye if there is, or is about to be, a connection to say it on. */
  void close() {
    ServerConnection last;
    synchronized (lock) {
      try {
        last = handingOver && !dispatcher.isListenerThread() ? awaitConnection() : current;
      } catch (ConnectionException e) {
        last = null;
      }
      if (end(ServerConnection.closed())) {
        removesObjects = true;
      }
    }
    if (last != null) {
      last.close();
    }
  }

  /** Hangs up without a bye. */
  void drop() {
    // Take no lock yet: a stuck write holds it until its connection is dropped.
    ended = ended == null ? ServerConnection.closed() : ended;
    ServerConnection last = current;
    if (last != null) {
      last.drop();
    }
    end(ServerConnection.closed());
  }

  private void use(ServerConnection connection) {
    current = connection;
    handingOver = false;
    lock.notifyAll();
    connection.whenFinished(cause -> broke(connection, cause));
  }

  private void broke(ServerConnection connection, ConnectionException cause) {
    synchronized (lock) {
      if (!connection.equals(current) || ended != null) {
        return;
      }
      current = null;
      // Don't reconnect after a takeover: the two clients would evict each other for ever.
      boolean replaced = cause.isUnauthorized() && !connector.mayHaveCausedTakeover();
      if (options.reconnects() && !replaced && !connection.wasInterrupted()) {
        startThread(this::reconnect);
        return;
      }
      end(cause);
    }
    dispatcher.disconnected(cause);
  }

  private void redirected(Delivery.Redirect redirect) {
    synchronized (lock) {
      ServerConnection old = current;
      if (old != null && options.reconnects()) {
        startThread(() -> handOver(old, redirect));
      }
    }
  }

  private static void startThread(Runnable job) {
    Thread thread = new Thread(job, "pims-client reconnect");
    thread.setDaemon(true);
    thread.start();
  }

  /** Reads the old connection to its end before the new one, so that nothing falls in between. */
  private void handOver(ServerConnection old, Delivery.Redirect redirect) {
    ServerConnection next = connector.openRedirect(redirect);
    if (next == null) {
      return;
    }
    if (!leave(old)) {
      next.drop();
      return;
    }
    try {
      old.await(old.request(Command.Handover::new).orElseThrow(BatchSplitter::tooLarge));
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
      boolean gapless = old.awaitFinish().isUnauthorized() || view.ownIds().isEmpty();
      resume(next, gapless);
    } catch (PimsException e) {
      next.drop();
      old.drop();
      old.awaitFinish();
      reconnect();
    }
  }

  private boolean leave(ServerConnection old) {
    synchronized (lock) {
      if (!old.equals(current) || ended != null) {
        return false;
      }
      current = null;
      handingOver = true;
      return true;
    }
  }

  private void stayOn(ServerConnection old) {
    synchronized (lock) {
      if (ended == null) {
        offlineQueue.flush(old);
        use(old);
        return;
      }
    }
    abandon(old);
  }

  /** For a connection that has the session, but became ready only after the client had stopped. */
  private void abandon(ServerConnection connection) {
    if (removesObjects) {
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
      resume(connector.reconnect(welcome.resume()), false);
    } catch (PimsException e) {
      ConnectionException cause =
          new ConnectionException("could not reconnect: " + e.getMessage(), e);
      if (end(cause)) {
        dispatcher.disconnected(cause);
      }
    }
  }

  /** {@code gapless} says that the last connection's stream ended where this one's begins. */
  private void resume(ServerConnection next, boolean gapless) {
    synchronized (lock) {
      if (ended != null) {
        abandon(next);
        return;
      }
      welcome = next.welcome();
      Set<String> kept = Set.copyOf(welcome.objects());
      dispatcher.expectResume(gapless);
      try {
        if (!gapless) {
          offlineQueue.forgetMoves();
          BatchSplitter.send(
              view.latestMoves(kept), part -> next.send(new Command.Move(null, part)));
        }
        String lead = leadId;
        if (lead != null && kept.contains(lead)) {
          next.send(new Command.Follow(null, lead));
        }
        CompletableFuture<?> unused = next.sync().thenRun(dispatcher::finishResume);
      } catch (ConnectionException expected) {
        // The new connection broke; use() below notices that and starts the next attempt.
      }
      offlineQueue.flush(next);
      use(next);
      next.startDelivering();
    }
  }

  private ServerConnection awaitConnection() {
    long deadline = System.nanoTime() + options.answerTimeout().toNanos();
    try {
      for (ServerConnection connection = current; ; connection = current) {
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
      throw cause.withCallerStack();
    }
  }

  /** Ends the session, and returns whether {@code cause} is the first reason given. */
  private boolean end(ConnectionException cause) {
    synchronized (lock) {
      boolean first = ended == null;
      ended = first ? cause : ended;
      connector.cancel();
      offlineQueue.fail(cause);
      lock.notifyAll();
      return first;
    }
  }
}
