package io.pims.lab.load;

import static java.util.Objects.requireNonNull;

import io.pims.wire.Command;
import io.pims.wire.ErrorCode;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.Refusal;
import io.pims.wire.Triple;
import io.pims.wire.binary.BinaryCommands;
import io.pims.wire.binary.BinaryDeliveries;
import io.pims.wire.binary.FrameReader;
import io.pims.wire.binary.FrameType;
import io.pims.wire.binary.FrameWriter;
import io.pims.wire.binary.Preamble;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * A load client that speaks the binary protocol. It reads enters, updates and leaves in place: the
 * usual decoder's strings and per-connection map would cost the generator more than the server
 * spends on sending.
 */
final class BinarySocketClient extends SocketClient {
  private static final int MAX_BYTES = Limits.DEFAULT.getInt(Limit.MESSAGE_BYTES);

  /** Above any byte, so that ids that differ in their last few bytes differ in their digests. */
  private static final int DIGEST_BASE = 257;

  private final BinaryCommands encoder = new BinaryCommands(Limits.DEFAULT, true);
  private final Int2IntMap objectsByHandle;
  private long[] idDigests = {};

  /** The clients of one server share {@code objectsByHandle}, since handles are per server. */
  BinarySocketClient(SocketFleet.FleetState fleet, int client, Int2IntMap objectsByHandle) {
    super(fleet, client);
    this.objectsByHandle = objectsByHandle;
  }

  @Override
  byte[] encode(Command command) {
    byte[] frame = requireNonNull(encoder.encode(command));
    return command instanceof Command.Hello
        ? new FrameWriter().u8(Preamble.STREAM).u8(Preamble.VERSION).raw(frame).toBytes()
        : frame;
  }

  @Override
  public void take(ByteBuffer arrived) throws IOException {
    try {
      for (FrameReader frame; (frame = FrameReader.next(arrived, MAX_BYTES)) != null; ) {
        if (frame.peek() != FrameType.UPDATE || fleet.wantsUpdate()) {
          read(frame);
        }
      }
    } catch (Refusal refusal) {
      throw new IOException("the server sent a bad frame: " + refusal.getMessage(), refusal);
    }
  }

  private void read(FrameReader frame) throws Refusal {
    switch (frame.peek()) {
      case FrameType.UPDATE -> {
        int seen = objectsByHandle.get(handle(frame));
        Triple at = frame.vector(frame.u8());
        fleet.deliveries.updated(client, seen, at.x(), at.y());
      }
      case FrameType.ENTER -> {
        int handle = handle(frame);
        int observer = observer(frame.frame());
        frame.frame(); // The id.
        int seen = number(frame.frame());
        frame.frame(); // The type.
        Triple at = frame.vector(frame.u8());
        objectsByHandle.put(handle, seen);
        fleet.deliveries.entered(observer, seen, at.x(), at.y());
      }
      case FrameType.LEAVE -> {
        int seen = objectsByHandle.get(handle(frame));
        fleet.deliveries.left(observer(frame.frame()), seen);
      }
      default -> {
        answered(new BinaryDeliveries().decode(frame));
        idDigests =
            ids.stream()
                .mapToLong(id -> id.chars().asLongStream().reduce(0, BinarySocketClient::digest))
                .toArray();
      }
    }
  }

  private int observer(FrameReader id) throws Refusal {
    long digest = 0;
    while (id.remaining() > 0) {
      digest = digest(digest, id.u8());
    }
    for (int place = 0; place < idDigests.length; place++) {
      if (idDigests[place] == digest) {
        return own(place);
      }
    }
    throw new Refusal(ErrorCode.UNKNOWN_OBJECT, "its observer is not this client's");
  }

  private static int handle(FrameReader frame) throws Refusal {
    frame.u8();
    return (int) frame.varint();
  }

  private static int number(FrameReader digits) throws Refusal {
    int number = 0;
    while (digits.remaining() > 0) {
      number = 10 * number + digits.u8() - '0';
    }
    return number;
  }

  private static long digest(long soFar, long next) {
    return DIGEST_BASE * soFar + next;
  }
}
