package io.pims.client;

import io.pims.transport.tls.StreamChannel;
import io.pims.transport.tls.Tls;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.Refusal;
import io.pims.wire.binary.BinaryCommands;
import io.pims.wire.binary.BinaryDeliveries;
import io.pims.wire.binary.FrameReader;
import io.pims.wire.binary.FrameWriter;
import io.pims.wire.binary.Preamble;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import org.jspecify.annotations.Nullable;

/** Binary frames over TCP. */
final class BinaryTransport implements Transport {
  private final Socket socket = new Socket();
  private final StreamChannel streams;
  private final BinaryCommands encoder;
  private final BinaryDeliveries decoder = new BinaryDeliveries();
  private final FrameInput input;
  private boolean begun;

  BinaryTransport(InetSocketAddress address, @Nullable Tls tls, ClientOptions options)
      throws IOException {
    streams = ClientSockets.open(socket, address, tls, options);
    encoder = new BinaryCommands(options.limits(), true);
    input = new FrameInput(streams::read, options);
  }

  @Override
  public boolean send(Command command) throws IOException {
    byte[] frame = encoder.encode(command);
    if (frame == null) {
      return false;
    }
    if (!begun) {
      begun = true;
      frame = new FrameWriter().u8(Preamble.STREAM).u8(Preamble.VERSION).raw(frame).toBytes();
    }
    streams.out().write(frame);
    return true;
  }

  @Override
  public @Nullable Delivery receive() throws IOException {
    try {
      do {
        for (FrameReader frame; (frame = input.next()) != null; ) {
          Delivery delivery = decoder.decode(frame);
          if (delivery != null) {
            return delivery;
          }
        }
      } while (input.fill());
      return null;
    } catch (Refusal refusal) {
      throw FrameInput.unreadable(refusal);
    }
  }

  @Override
  public void close() {
    ClientSockets.close(socket);
  }
}
