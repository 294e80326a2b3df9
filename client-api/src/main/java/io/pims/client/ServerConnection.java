package io.pims.client;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.pims.client.PendingRequests.Request;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One connection to a server. It owns the thread that receives, and pairs answers with requests.
 */
final class ServerConnection implements ConnectionWatchdog.Watched {
  private final ServerUrl url;
  private final Transport transport;
  private final Consumer<Delivery> consumer;
  private final Duration timeout;
  private final ConnectionWatchdog watchdog;
  private final Thread receiver;
  private final PendingRequests requests = new PendingRequests();
  // The hello's answer is whatever comes first, since a server may refuse before it reads.
  private final Request greeting = requests.open();
  private final CompletableFuture<Void> mayDeliver = new CompletableFuture<>();
  private final CompletableFuture<ConnectionException> finished = new CompletableFuture<>();
  private final Object writeLock = new Object();
  private final AtomicReference<@Nullable ConnectionException> ended = new AtomicReference<>();

  private volatile boolean leaving;
  private volatile boolean interrupted;
  private volatile boolean delivering;

  ServerConnection(
      ServerUrl url, Transport transport, Consumer<Delivery> consumer, ClientOptions options) {
    this.url = url;
    this.transport = transport;
    this.consumer = consumer;
    this.timeout = options.answerTimeout();
    this.watchdog = new ConnectionWatchdog(this, requests, options);
    this.receiver = new Thread(this::receiveAll, "pims-client " + url);
    receiver.setDaemon(true);
  }

  ServerUrl url() {
    return url;
  }

  /** Lets deliveries reach the program, from the welcome on. Until then they wait unread. */
  void startDelivering() {
    mayDeliver.complete(null);
  }

  /** The server's answer to {@link #greet}, which must have returned. */
  Delivery.Welcome welcome() {
    return (Delivery.Welcome) greeting.answer().join();
  }

  void greet(ClientOptions helloOptions) {
    Command.Hello hello = hello(helloOptions);
    receiver.start();
    watchdog.start();
    try {
      if (!send(hello)) {
        throw BatchSplitter.tooLarge();
      }
      if (!(await(greeting.answer()) instanceof Delivery.Welcome)) {
        throw new ConnectionException(url + " did not answer hello with welcome", null);
      }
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
        throw cause == null ? closed() : cause.withCallerStack();
      }
      watchdog.writeBegan();
      try {
        return transport.send(command);
      } catch (IOException e) {
        throw end(broken(e)).withCallerStack();
      } finally {
        watchdog.writeEnded();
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

  CompletableFuture<Void> sync() {
    return request(Command.Sync::new).orElseThrow(BatchSplitter::tooLarge).thenAccept(ok -> {});
  }

  /** Runs {@code action} after the last delivery. */
  void whenFinished(Consumer<ConnectionException> action) {
    CompletableFuture<?> unused = finished.thenAccept(action);
  }

  /** Waits for the last delivery, hanging up if the server doesn't in time. */
  ConnectionException awaitFinish() {
    if (finished.copy().completeOnTimeout(null, timeout.toNanos(), NANOSECONDS).join() == null) {
      drop();
    }
    return finished.join();
  }

  boolean wasInterrupted() {
    return interrupted;
  }

  /** An interrupt ends the connection, since the request's outcome would stay unknown. */
  <T> T await(CompletableFuture<T> answer) {
    try {
      return answer.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof PimsException cause ? cause.withCallerStack() : broken(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      interrupted = true;
      throw end(new ConnectionException("interrupted while waiting for " + url, e))
          .withCallerStack();
    }
  }

  /** Says bye and, off the receiving thread, waits for the server to hang up. */
  void close() {
    leaving = true;
    startDelivering();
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
    startDelivering();
    end(closed());
  }

  @Override
  public boolean hasEnded() {
    return ended.get() != null;
  }

  @Override
  public boolean isReadingPaused() {
    return delivering || !mayDeliver.isDone();
  }

  @Override
  public void ping() {
    Optional<?> unused = request(Command.Ping::new);
  }

  @Override
  public void timeOut() {
    end(
        new ConnectionException(
            "no answer from " + url + " in " + timeout.toMillis() + " ms", null));
  }

  private Command.Hello hello(ClientOptions helloOptions) {
    try {
      return helloOptions.hello();
    } catch (RuntimeException e) {
      drop();
      throw new ConnectionException("could not get a token: " + e, e);
    }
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
      finished.complete(end(leaving ? closed() : cause));
    }
  }

  private void route(Delivery delivery) {
    watchdog.heard();
    BigInteger req = greeting.answer().isDone() ? delivery.req() : greeting.req();
    Request request = req == null ? null : requests.take(req);
    if (request != null && delivery instanceof Delivery.Error error) {
      request.answer().completeExceptionally(RefusedException.from(error));
      return;
    }
    if (!mayDeliver.isDone()) {
      greeting.answer().complete(delivery);
      mayDeliver.join();
    }
    if (!leaving) {
      delivering = true;
      consumer.accept(delivery);
      delivering = false;
    }
    if (request != null) {
      request.answer().complete(delivery);
    }
  }

  /** Ends the connection, and returns the first cause that was ever given. */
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

  static ConnectionException closed() {
    return new ConnectionException("the client is closed", null);
  }
}
