package io.pims.client;

import io.pims.idl.Closed;
import io.pims.idl.Refused;
import io.pims.transport.tls.Tls;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.Limit;
import io.pims.wire.corba.IdlDeliveries;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.math.BigInteger;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.omg.CORBA.OBJECT_NOT_EXIST;
import org.omg.CORBA.TRANSIENT;

/**
 * IIOP, through JacORB. A call waits for its reply, so commands queue for a thread that makes them
 * in order.
 */
final class CorbaTransport implements Transport {
  private static final int MOST_QUEUED = 16;

  /** How long a close lets the queued calls take. */
  private static final long CLOSE_GRACE_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** A server that is alive calls back more often than this. */
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(5);

  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  private record Queued(@Nullable BigInteger req, CorbaCalls.Call call) {}

  private final CorbaReceiver receiver = new CorbaReceiver();
  private final SharedOrb.Lease lease;
  private final CorbaCalls calls;

  /** A server with TLS makes no callbacks. */
  private final boolean polls;

  /** The head of the queue is the call in progress. */
  private final Deque<Queued> queue = new ArrayDeque<>();

  private boolean closed;

  private CorbaTransport(InetSocketAddress server, @Nullable Tls tls, ClientOptions options)
      throws IOException {
    lease = SharedOrb.lease(server, tls, receiver);
    polls = tls != null;
    calls = new CorbaCalls(lease, server, receiver, options.limits().getInt(Limit.MESSAGE_BYTES));
  }

  static Transport connect(InetSocketAddress server, @Nullable Tls tls, ClientOptions options)
      throws IOException {
    if (server.isUnresolved()) {
      throw new UnknownHostException(server.getHostString());
    }
    if (tls != null) {
      // Try a handshake first: the ORB would report a bad certificate as a server that is down.
      try (Socket trial = new Socket()) {
        ClientSockets.open(trial, server, tls, options);
      }
    }
    return new CorbaTransport(server, tls, options);
  }

  @Override
  public boolean send(Command command) throws IOException {
    CorbaCalls.Call call = calls.prepare(command);
    if (call == null) {
      return false;
    }
    synchronized (this) {
      try {
        while (queue.size() >= MOST_QUEUED && !closed) {
          wait();
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException();
      }
      if (closed) {
        throw new IOException("the client is closed");
      }
      enqueue(new Queued(command.req(), call));
    }
    return true;
  }

  @Override
  public @Nullable Delivery receive() throws IOException {
    while (!receiver.awaitDelivery(polls ? POLL_NANOS : QUIET_NANOS)) {
      synchronized (this) {
        if (queue.isEmpty() && !closed) {
          enqueue(new Queued(null, polls ? calls::poll : calls::checkSession));
        }
      }
    }
    return receiver.take();
  }

  /** As on a socket, what was sent before still arrives, and the server learns of the end. */
  @Override
  public void close() {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
      notifyAll();
      enqueue(new Queued(null, calls::disconnect));
      awaitEmptyQueue();
    }
    receiver.end(null);
    calls.release();
    lease.release();
  }

  private synchronized void awaitEmptyQueue() {
    long deadline = System.nanoTime() + CLOSE_GRACE_NANOS;
    try {
      while (!queue.isEmpty() && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void enqueue(Queued queued) {
    queue.add(queued);
    if (queue.size() == 1) {
      lease.threads().execute(() -> makeAll(queued));
    }
  }

  private void makeAll(Queued first) {
    for (Queued next = first; next != null; next = finishFirst()) {
      make(next);
    }
  }

  private synchronized @Nullable Queued finishFirst() {
    queue.removeFirst();
    notifyAll();
    return queue.peekFirst();
  }

  private void make(Queued queued) {
    if (receiver.hasEnded()) {
      return;
    }
    try {
      queued.call().make();
    } catch (Refused refused) {
      receiver.refused(IdlDeliveries.error(queued.req(), refused.why));
    } catch (Closed ended) {
      receiver.ended(ended.why);
    } catch (RuntimeException e) {
      receiver.end(new IOException(describe(e), e));
    }
  }

  private static String describe(RuntimeException e) {
    if (e instanceof OBJECT_NOT_EXIST) {
      return "the server does not know this session";
    }
    return e instanceof TRANSIENT ? "the server can't be reached" : e.toString();
  }
}
