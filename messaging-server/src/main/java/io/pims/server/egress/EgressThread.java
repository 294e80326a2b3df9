package io.pims.server.egress;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Encodes and writes the slices of the clients that share one thread. A gateway owns the thread.
 */
final class EgressThread {
  private static final Logger LOG = LoggerFactory.getLogger(EgressThread.class);

  private final Executor executor;
  private final EncodingCache cache = new EncodingCache();

  /** This thread's share of the frame that is being made. Each client has one slice under way. */
  private List<FrameSlice> slices = new ArrayList<>();

  EgressThread(Executor executor) {
    this.executor = executor;
  }

  void add(FrameSlice slice) {
    slices.add(slice);
  }

  /** Hands over its share of the frame, which the engine's thread doesn't touch again. */
  void publish() {
    if (!slices.isEmpty()) {
      List<FrameSlice> frame = slices;
      slices = new ArrayList<>(frame.size());
      executor.execute(() -> frame.forEach(this::writeOrClose));
    }
  }

  private void writeOrClose(FrameSlice slice) {
    ClientEndpoint endpoint = slice.outbox().endpoint;
    boolean closes = slice.closes();
    try {
      write(slice, endpoint);
    } catch (RuntimeException e) {
      // The client's stream now has a hole, and the other clients' slices must still go out.
      LOG.error("Closing a client after a fault in writing to it", e);
      closes = true;
    }
    if (closes) {
      endpoint.close();
    }
  }

  private void write(FrameSlice slice, ClientEndpoint endpoint) {
    slice.notices().forEach(notice -> endpoint.write(cache.of(notice)));
    Outbox outbox = slice.outbox();
    var positions = new PositionUpdates(slice.positions(), cache);
    long[] updateBytes = {0};
    Consumer<Outgoing> writeUpdate =
        update -> {
          endpoint.write(update);
          updateBytes[0] += outbox.hasBudget() ? endpoint.sizeOf(update) : 0;
        };
    slice.updates().forEach(update -> writeUpdate.accept(cache.of(update)));
    if (outbox.hasBudget()) {
      positions.forEach(writeUpdate);
    } else if (slice.positions().size() > 0) {
      endpoint.write(positions);
    }
    if (slice.last() != null) {
      endpoint.write(cache.of(new Answer(slice.last())));
    }
    endpoint.flush();
    outbox.written(updateBytes[0]);
  }
}
