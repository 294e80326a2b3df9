package io.pims.client;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.pims.client.Requests.Request;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One session over a transport. It owns the thread that receives, pairs answers with requests, and
 * ends when a request or a write outlasts the timeout, so no wait is endless.
 */
final class Connection {
  private static final long NOT_WRITING = Long.MIN_VALUE;
  private static final long LONGEST_CHECK_INTERVAL_NANOS = 1_000_000_000;

  private final String url;
  private final Transport transport;
  private final Dispatcher dispatcher;
  private final Duration timeout;
  private final Executor nextCheck;
  private final Thread receiver;
  private final Requests requests = new Requests();
  // The hello's answer is whatever comes first, since a server may refuse before it reads.
  private final Request greeting = requests.open();
  private final Object writeLock = new Object();
  private final AtomicReference<@Nullable ConnectionException> ended = new AtomicReference<>();
  private volatile long writingSinceNanos = NOT_WRITING;
  private volatile boolean leaving;

  Connection(String url, Transport transport, Dispatcher dispatcher, Duration timeout) {
    this.url = url;
    this.transport = transport;
    this.dispatcher = dispatcher;
    this.timeout = timeout;
    long interval = Math.min(timeout.toNanos() / 4, LONGEST_CHECK_INTERVAL_NANOS);
    this.nextCheck = CompletableFuture.delayedExecutor(interval, NANOSECONDS, Runnable::run);
    this.receiver = new Thread(this::receiveAll, "pims-client " + url);
    receiver.setDaemon(true);
  }

  Delivery.Welcome greet(Command.Hello hello) {
    receiver.start();
    nextCheck.execute(this::checkForStall);
    try {
      if (!send(hello)) {
        throw Batches.tooLarge();
      }
      if (await(greeting.answer()) instanceof Delivery.Welcome welcome) {
        return welcome;
      }
      throw new ConnectionException(url + " did not answer hello with welcome", null);
    } catch (PimsException e) {
      drop();
      throw e;
    }
  }

  /** Returns false, having sent nothing, if the command is too large for one message. */
  boolean send(Command command) {
    synchronized (writeLock) {
      ConnectionException cause = ended.get();
      if (cause != null || (leaving && !(command instanceof Command.Bye))) {
        throw cause == null ? closed() : cause.here();
      }
      writingSinceNanos = System.nanoTime();
      try {
        return transport.send(command);
      } catch (IOException e) {
        throw end(broken(e)).here();
      } finally {
        writingSinceNanos = NOT_WRITING;
      }
    }
  }

  /** Sends a numbered command and returns its answer to come; empty if it is too large. */
  Optional<CompletableFuture<Delivery>> request(Function<BigInteger, Command> command) {
    Request request = requests.open();
    boolean sent = false;
    try {
      sent = send(command.apply(request.req()));
      return sent ? Optional.of(request.answer()) : Optional.empty();
    } finally {
      if (!sent) {
        requests.take(request.req());
      }
    }
  }

  /** The receiving thread can't wait for an answer that only it could receive. */
  void refuseOnReceiver(String method) {
    if (Thread.currentThread().equals(receiver)) {
      throw new IllegalStateException(
          method + " waits for the server, so a listener must hand it to another thread");
    }
  }

  /** An interrupt ends the connection, since the request's outcome would stay unknown. */
  Delivery await(CompletableFuture<Delivery> answer) {
    try {
      return answer.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof PimsException cause ? cause.here() : broken(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw end(new ConnectionException("interrupted while waiting for " + url, e)).here();
    }
  }

  /** Says bye and, off the receiving thread, waits for the server to hang up. */
  void close() {
    leaving = true;
    try {
      Optional<CompletableFuture<Delivery>> hangUp = request(req -> new Command.Bye(null));
      if (!Thread.currentThread().equals(receiver)) {
        hangUp.ifPresent(this::await);
      }
    } catch (ConnectionException expected) {
      // A bye has no answer but the end of the connection.
    }
  }

  /** Hangs up without a bye. */
  void drop() {
    leaving = true;
    end(closed());
  }

  private void receiveAll() {
    ConnectionException cause = new ConnectionException("a listener of " + url + " failed", null);
    try {
      Delivery last = null;
      for (Delivery next = transport.receive(); next != null; next = transport.receive()) {
        route(next);
        last = next;
      }
      // A server gives its reason just before it hangs up.
      RefusedException why = last instanceof Delivery.Error e ? RefusedException.from(e) : null;
      String reason = why == null ? "" : " after: " + why.getMessage();
      cause = new ConnectionException(url + " closed the connection" + reason, why);
    } catch (IOException e) {
      cause = broken(e);
    } finally {
      boolean welcomed =
          greeting.answer().isDone() && !greeting.answer().isCompletedExceptionally();
      cause = end(leaving ? closed() : cause);
      if (welcomed && !leaving) {
        dispatcher.disconnected(cause);
      }
    }
  }

  private void route(Delivery delivery) {
    BigInteger req = greeting.answer().isDone() ? Delivery.reqOf(delivery) : greeting.req();
    Request request = req == null ? null : requests.take(req);
    if (request != null && delivery instanceof Delivery.Error error) {
      request.answer().completeExceptionally(RefusedException.from(error));
      return;
    }
    if (!leaving) {
      dispatcher.deliver(delivery);
    }
    if (request != null) {
      request.answer().complete(delivery);
    }
  }

  /** Runs on the JDK's shared timer thread, which must not be lent to the program's callbacks. */
  private void checkForStall() {
    long writingSince = writingSinceNanos;
    long now = System.nanoTime();
    long writing = writingSince == NOT_WRITING ? 0 : now - writingSince;
    if (Math.max(writing, requests.longestWaitNanos(now)) > timeout.toNanos()) {
      String reason = "no answer from " + url + " in " + timeout.toMillis() + " ms";
      new Thread(() -> end(new ConnectionException(reason, null)), "pims-client timeout").start();
    } else if (ended.get() == null) {
      nextCheck.execute(this::checkForStall);
    }
  }

  /** Returns the cause that counts: the first. */
  private ConnectionException end(ConnectionException cause) {
    ConnectionException earlier = ended.compareAndExchange(null, cause);
    ConnectionException first = earlier == null ? cause : earlier;
    transport.close();
    requests.takeAll().forEach(request -> request.answer().completeExceptionally(first));
    return first;
  }

  private ConnectionException broken(Exception e) {
    return new ConnectionException("the connection to " + url + " broke: " + e.getMessage(), e);
  }

  private static ConnectionException closed() {
    return new ConnectionException("the client is closed", null);
  }
}
