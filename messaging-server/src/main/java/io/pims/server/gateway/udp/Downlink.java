package io.pims.server.gateway.udp;

import io.pims.server.egress.Outgoing;
import io.pims.server.gateway.tcp.BinaryFrames;
import io.pims.wire.Delivery;
import io.pims.wire.datagram.BatchExchange;
import it.unimi.dsi.fastutil.ints.Int2LongLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.ByteArrayOutputStream;

/**
 * Sorts one client's deliveries into batches: updates for datagrams, the rest for the stream. Of
 * two frames about one object, the later is never in a batch with a lower number. On the egress
 * thread.
 */
final class Downlink {
  /** A batch on the stream ends at this size, so that the client never has to hold a huge one. */
  private static final int STREAM_BATCH_BYTES = 16 * 1024;

  private static final int MOST_NEWCOMERS = 4096;

  private final BatchExchange exchange;
  private final int room;
  private final ByteArrayOutputStream forDatagram = new ByteArrayOutputStream();
  private ByteArrayOutputStream forStream = new ByteArrayOutputStream();
  private final IntList enteringNow = new IntArrayList();

  /**
   * The handles whose enter the client has yet to confirm, with its batch, oldest first. Their
   * updates follow on the stream, where they can't overtake it.
   */
  private final Int2LongLinkedOpenHashMap newcomers = new Int2LongLinkedOpenHashMap(0);

  /** In place of too many newcomers: until this batch is confirmed, every object counts as one. */
  private long crowdedUntil;

  Downlink(BatchExchange exchange) {
    this.exchange = exchange;
    room = exchange.room();
  }

  void write(Outgoing message) {
    byte[] frame = message.bytes(BinaryFrames.ENCODING);
    Delivery delivery = message.delivery();
    if (delivery instanceof Delivery.Update && frame.length <= room) {
      if (crowdedUntil > 0 || newcomers.containsKey(message.handle())) {
        stream(frame);
      } else {
        post(frame);
      }
      return;
    }
    if (delivery instanceof Delivery.Ok) {
      // An ok may answer a sync, which vouches for every update before it.
      exchange.repeatUnconfirmed();
      stream(takeDatagram());
    } else if (forDatagram.size() > 0) {
      endBatches();
    }
    if (delivery instanceof Delivery.Enter) {
      enteringNow.add(message.handle());
      newcomers.putAndMoveToLast(message.handle(), Long.MAX_VALUE);
    }
    stream(frame);
  }

  void endBatches() {
    endStreamBatch();
    if (forDatagram.size() > 0) {
      exchange.post(takeDatagram(), System.nanoTime());
    }
  }

  /** Lets go of the newcomers that the client now knows. Only while no batch is open. */
  void catchUp() {
    long confirmed = exchange.confirmedUpTo();
    crowdedUntil = crowdedUntil <= confirmed ? 0 : crowdedUntil;
    while (!newcomers.isEmpty() && newcomers.get(newcomers.firstIntKey()) <= confirmed) {
      newcomers.removeFirstLong();
    }
  }

  private void post(byte[] frame) {
    if (forDatagram.size() + frame.length > room) {
      endBatches();
    }
    forDatagram.writeBytes(frame);
  }

  private void stream(byte[] frames) {
    forStream.writeBytes(frames);
    if (forStream.size() >= STREAM_BATCH_BYTES) {
      endStreamBatch();
    }
  }

  private byte[] takeDatagram() {
    byte[] frames = forDatagram.toByteArray();
    forDatagram.reset();
    return frames;
  }

  private void endStreamBatch() {
    if (forStream.size() == 0) {
      return;
    }
    long number = exchange.stream(forStream.toByteArray());
    // A new buffer, so that a single large delivery isn't paid for as long as the client stays.
    forStream = new ByteArrayOutputStream();
    enteringNow.forEach((int handle) -> newcomers.put(handle, number));
    enteringNow.clear();
    if (newcomers.size() > MOST_NEWCOMERS) {
      crowdedUntil = number;
      newcomers.clear();
      newcomers.trim();
    }
  }
}
