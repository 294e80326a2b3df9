package io.pims.server.gateway.udp;

import io.pims.server.ingress.Inbox;
import io.pims.wire.Command;
import io.pims.wire.ErrorCode;
import io.pims.wire.Limits;
import io.pims.wire.Motion;
import io.pims.wire.Refusal;
import io.pims.wire.Verdict;
import io.pims.wire.binary.BinaryCommands;
import io.pims.wire.binary.FrameReader;
import io.pims.wire.binary.FrameType;
import io.pims.wire.datagram.BatchExchange;
import io.pims.wire.datagram.Datagram;
import io.pims.wire.datagram.FrameBatch;
import io.pims.wire.datagram.Receipt;
import io.pims.wire.datagram.StaleFieldFilter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Puts one client's batches, from the stream and from datagrams, into its inbox. Plain moves may
 * pass a batch that is missing. Moves behind a command, and those of a client with a swept object,
 * wait their turn. Safe for any number of threads.
 */
final class Uplink {
  private final BatchExchange exchange;
  private final Inbox inbox;
  private final BinaryCommands decoder;
  private final UdpMeters meters;
  private final StaleFieldFilter staleFields = new StaleFieldFilter();

  /** By number; never more than a window of them. */
  private final NavigableMap<Long, Datagram> waiting = new TreeMap<>();

  Uplink(BatchExchange exchange, Inbox inbox, Limits limits, UdpMeters meters) {
    this.exchange = exchange;
    this.inbox = inbox;
    this.meters = meters;
    decoder = new BinaryCommands(limits, false);
  }

  synchronized void fromStream(FrameReader frame) throws Refusal {
    if (frame.peek() != FrameType.BATCH) {
      throw new Refusal(ErrorCode.INVALID, "with datagrams, every command must be in a batch");
    }
    FrameBatch batch = FrameBatch.read(frame);
    Receipt taken = exchange.taken();
    if (taken.covers(batch.number())) {
      exchange.take(batch.number());
    } else if (batch.number() == taken.upTo() + 1) {
      waiting.remove(batch.number());
      submit(batch, false);
      submitWaiting();
    } else {
      String reason = "batch %d must come before batch %d on the stream";
      throw new Refusal(ErrorCode.INVALID, reason.formatted(taken.upTo() + 1, batch.number()));
    }
  }

  synchronized void fromDatagram(Datagram datagram) {
    long number = datagram.batch().number();
    Receipt taken = exchange.taken();
    if (taken.covers(number) || waiting.containsKey(number)) {
      meters.duplicate.increment();
    } else if (!taken.reaches(number) || inbox.isFull()) {
      meters.early.increment();
    } else {
      waiting.put(number, datagram);
      submitWaiting();
    }
  }

  private void submitWaiting() {
    for (Iterator<Datagram> all = waiting.values().iterator(); all.hasNext(); ) {
      Datagram datagram = all.next();
      long upTo = exchange.taken().upTo();
      if (datagram.batch().number() == upTo + 1 || (datagram.after() <= upTo && !inbox.sweeps())) {
        all.remove();
        submit(datagram.batch(), true);
      }
    }
  }

  private void submit(FrameBatch batch, boolean onlyMoves) {
    staleFields.begin(batch.number(), exchange.taken());
    try {
      for (FrameReader frames = batch.reader(); frames.remaining() > 0; ) {
        FrameReader frame = frames.frame();
        if (onlyMoves && frame.peek() != FrameType.MOVE) {
          throw new Refusal(ErrorCode.INVALID, "a datagram must hold only moves");
        }
        int size = frame.remaining();
        inbox.submit(withoutStaleMoves(decoder.decode(frame)), size);
      }
    } catch (Refusal refusal) {
      inbox.submit(Verdict.refused(null, refusal), batch.frames().length);
    }
    exchange.take(batch.number());
  }

  private Verdict withoutStaleMoves(Verdict verdict) {
    if (staleFields.isIdle() || !(verdict.command() instanceof Command.Move move)) {
      return verdict;
    }
    List<Motion> fresh = new ArrayList<>();
    for (Motion motion : move.moves()) {
      Motion left = staleFields.filter(motion);
      if (left == null) {
        meters.staleMoves.increment();
      } else {
        fresh.add(left);
      }
    }
    return new Verdict(new Command.Move(move.req(), fresh), verdict.req(), verdict.refusals());
  }
}
