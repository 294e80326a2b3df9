package io.pims.client;

import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.Refusal;
import io.pims.wire.binary.BinaryDeliveries;
import io.pims.wire.binary.FrameReader;
import io.pims.wire.datagram.BatchExchange;
import io.pims.wire.datagram.FrameBatch;
import io.pims.wire.datagram.Receipt;
import io.pims.wire.datagram.StaleFieldFilter;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Turns a server's batches into deliveries, dropping values that a later batch has replaced. */
final class UdpReceiver {
  private final BatchExchange exchange;
  private final BinaryDeliveries decoder = new BinaryDeliveries();
  private final StaleFieldFilter staleFields = new StaleFieldFilter();
  private final Deque<Delivery> ready = new ArrayDeque<>();

  UdpReceiver(BatchExchange exchange) {
    this.exchange = exchange;
  }

  @Nullable Delivery poll() {
    return ready.poll();
  }

  void take(FrameBatch batch) throws Refusal {
    Receipt taken = exchange.taken();
    if (!taken.reaches(batch.number())) {
      throw new Refusal(ErrorCode.MALFORMED, "batch " + batch.number() + " is beyond the window");
    }
    if (!taken.covers(batch.number())) {
      staleFields.begin(batch.number(), taken);
      for (FrameReader frames = batch.reader(); frames.remaining() > 0; ) {
        add(decoder.decode(frames.frame()));
      }
    }
    exchange.take(batch.number());
  }

  private void add(@Nullable Delivery delivery) {
    Delivery fresh = delivery;
    if (delivery instanceof Delivery.Update update && !staleFields.isIdle()) {
      fresh = staleFields.filter(update);
    } else if (delivery instanceof Delivery.Enter enter) {
      staleFields.entered(enter);
    }
    if (fresh != null) {
      ready.add(fresh);
    }
  }
}
