package io.pims.client;

import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.Refusal;
import io.pims.wire.binary.DeliveryFrameDecoder;
import io.pims.wire.binary.FrameReader;
import io.pims.wire.datagram.Batch;
import io.pims.wire.datagram.Exchange;
import io.pims.wire.datagram.Overtakers;
import io.pims.wire.datagram.Receipt;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Turns a server's batches, in whatever order they come, into deliveries in a right one. */
final class UdpArrivals {
  private final Exchange exchange;
  private final DeliveryFrameDecoder decoder = new DeliveryFrameDecoder();
  private final Overtakers overtakers = new Overtakers();
  private final Deque<Delivery> ready = new ArrayDeque<>();

  UdpArrivals(Exchange exchange) {
    this.exchange = exchange;
  }

  @Nullable Delivery poll() {
    return ready.poll();
  }

  void take(Batch batch) throws Refusal {
    Receipt taken = exchange.taken();
    if (!taken.reaches(batch.number())) {
      throw new Refusal(ErrorCode.MALFORMED, "batch " + batch.number() + " is beyond the window");
    }
    if (!taken.covers(batch.number())) {
      overtakers.begin(batch.number(), taken);
      for (FrameReader frames = batch.reader(); frames.remaining() > 0; ) {
        add(decoder.decode(frames.frame()));
      }
    }
    exchange.take(batch.number());
  }

  private void add(@Nullable Delivery delivery) {
    Delivery fresh = delivery;
    if (delivery instanceof Delivery.Update update && !overtakers.isIdle()) {
      fresh = overtakers.sift(update);
    } else if (delivery instanceof Delivery.Enter enter) {
      overtakers.entered(enter);
    }
    if (fresh != null) {
      ready.add(fresh);
    }
  }
}
