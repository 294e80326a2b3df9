package io.pims.server;

import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.Limits;
import io.pims.wire.Refusal;
import io.pims.wire.binary.BinaryCommands;
import io.pims.wire.binary.BinaryDeliveries;
import io.pims.wire.binary.FrameReader;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;

/** A bare socket that speaks the binary protocol. */
final class FrameSocket implements AutoCloseable {
  private final Socket socket;
  private final DataInputStream in;
  private final BinaryDeliveries decoder = new BinaryDeliveries();

  FrameSocket(int port, int mark, int version) throws IOException {
    socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout(30_000);
    socket.setTcpNoDelay(true);
    in = new DataInputStream(socket.getInputStream());
    write(new byte[] {(byte) mark});
    write(new byte[] {(byte) version});
  }

  static byte[] encode(Command command) {
    return new BinaryCommands(Limits.DEFAULT, false).encode(command);
  }

  void write(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  /** Null once the server has closed. */
  FrameReader frame() throws IOException {
    int length = 0;
    for (int shift = 0, next = 0x80; next >= 0x80; shift += 7) {
      next = in.read();
      if (next < 0) {
        return null;
      }
      length |= (next & 0x7f) << shift;
    }
    return FrameReader.of(in.readNBytes(length), length);
  }

  Delivery next() throws IOException, Refusal {
    return decode(frame());
  }

  Delivery decode(FrameReader frame) throws Refusal {
    return decoder.decode(frame);
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
