package io.pims.client;

import io.pims.wire.Delivery;
import java.io.IOException;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds a server: one of those that the program named, or the one that it was sent to last. */
final class ServerConnector {
  private static final long FIRST_PAUSE_MILLIS = 50;
  private static final long LONGEST_PAUSE_MILLIS = 2000;

  private final List<ServerUrl> urls;
  private final ClientOptions options;
  private final Consumer<Delivery> receiver;
  private final CountDownLatch cancelled = new CountDownLatch(1);
  private final AtomicBoolean hasUnansweredHello = new AtomicBoolean();
  private volatile ServerUrl latest;

  ServerConnector(String urls, ClientOptions options, Consumer<Delivery> receiver) {
    this.urls =
        Arrays.stream(urls.split(",", -1)).map(String::strip).map(ServerUrl::parse).toList();
    this.options = options;
    this.receiver = receiver;
    latest = this.urls.get(0);
  }

  /** Tries each URL once, in order. */
  ServerConnection connectFirst() {
    PimsException failure = ServerConnection.closed();
    for (ServerUrl url : urls) {
      try {
        ServerConnection connection = open(url);
        connection.startDelivering();
        return greet(connection, options);
      } catch (PimsException e) {
        failure = throwIfFinal(e);
      }
    }
    throw failure;
  }

  /**
   * Tries the servers in rounds, with growing pauses. The connection delivers nothing until {@link
   * ServerConnection#startDelivering}.
   */
  ServerConnection reconnect(String secret) {
    long deadline = System.nanoTime() + options.reconnectNanos();
    for (long pause = FIRST_PAUSE_MILLIS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
      // The pause is random, so that the clients of a dead server don't all come at once.
      sleep(ThreadLocalRandom.current().nextLong(pause / 2, pause + 1));
      for (ServerUrl url : candidates()) {
        try {
          return greet(open(url), options.withResume(secret));
        } catch (PimsException e) {
          PimsException failure = throwIfFinal(e);
          if (System.nanoTime() - deadline > 0) {
            throw failure;
          }
        }
      }
    }
  }

  /** A connection that has yet to say hello; null if that server can't be reached from here. */
  @Nullable ServerConnection openRedirect(Delivery.Redirect redirect) {
    try {
      ServerConnection connection = open(latest.withAddress(redirect.host(), redirect.port()));
      latest = connection.url();
      return connection;
    } catch (ConnectionException | IllegalArgumentException e) {
      return null;
    }
  }

  /**
   * Whether a slow server may have acted on this client's own unanswered hello. Resets the flag.
   */
  boolean mayHaveCausedTakeover() {
    return hasUnansweredHello.getAndSet(false);
  }

  void cancel() {
    cancelled.countDown();
  }

  /** The last server first, as it may be the only one with the session; the others at random. */
  private List<ServerUrl> candidates() {
    List<ServerUrl> candidates = new ArrayList<>(urls);
    candidates.remove(latest);
    Collections.shuffle(candidates, ThreadLocalRandom.current());
    candidates.add(0, latest);
    return candidates;
  }

  private ServerConnection greet(ServerConnection connection, ClientOptions helloOptions) {
    try {
      connection.greet(helloOptions);
    } catch (ConnectionException e) {
      hasUnansweredHello.compareAndSet(false, helloOptions.resumes());
      throw e;
    }
    latest = connection.url();
    return connection;
  }

  private ServerConnection open(ServerUrl url) {
    try {
      return new ServerConnection(url, url.open(options), receiver, options);
    } catch (IOException e) {
      String why = e instanceof UnknownHostException ? "unknown host" : e.getMessage();
      throw new ConnectionException("could not connect to " + url + ": " + why, e);
    }
  }

  /** A server that is full or stopping is worth another try; a refused hello is not. */
  private static PimsException throwIfFinal(PimsException failure) {
    if (failure instanceof RefusedException refusal
        && refusal.code() != RefusedException.Code.UNAVAILABLE
        && refusal.code() != RefusedException.Code.LIMIT) {
      throw failure;
    }
    return failure;
  }

  private void sleep(long millis) {
    try {
      if (cancelled.await(millis, TimeUnit.MILLISECONDS)) {
        throw ServerConnection.closed();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw ServerConnection.closed();
    }
  }
}
