package io.pims.client;

import io.pims.transport.tls.StreamChannel;
import io.pims.transport.tls.Tls;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.Limit;
import io.pims.wire.json.JsonCommands;
import io.pims.wire.json.JsonDeliveries;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** JSON lines over TCP. */
final class JsonTransport implements Transport {
  private final Socket socket = new Socket();
  private final StreamChannel streams;
  private final int mostSentBytes;
  private final int mostReceivedBytes;

  // Bytes from start to end are received but not yet decoded.
  private byte[] incoming = new byte[16 << 10];
  private int start;
  private int end;

  JsonTransport(InetSocketAddress address, @Nullable Tls tls, ClientOptions options)
      throws IOException {
    streams = ClientSockets.open(socket, address, tls, options);
    this.mostSentBytes = options.limits().getInt(Limit.MESSAGE_BYTES);

    this.mostReceivedBytes = options.mostReceivedBytes();
  }

  @Override
  public boolean send(Command command) throws IOException {
    byte[] json = JsonCommands.encode(command);
    if (json.length > mostSentBytes) {
      return false;
    }
    byte[] line = Arrays.copyOf(json, json.length + 1);
    line[json.length] = '\n';
    streams.out().write(line);
    return true;
  }

  @Override
  public @Nullable Delivery receive() throws IOException {
    for (int length = nextLine(); length >= 0; length = nextLine()) {
      int line = start;
      start += length + 1;
      boolean blank = length == 0 || (length == 1 && incoming[line] == '\r');
      Delivery delivery = blank ? null : JsonDeliveries.decode(incoming, line, length);
      if (delivery != null) {
        return delivery;
      }
    }
    return null;
  }

  @Override
  public void close() {
    ClientSockets.close(socket);
  }

  /** The length of the line at {@code start} once all of it is here, or -1 at the stream's end. */
  private int nextLine() throws IOException {
    for (int length = 0; ; length++) {
      if (start + length == end && !fill()) {
        return -1;
      }
      if (incoming[start + length] == '\n') {
        return length;
      }
    }
  }

  private boolean fill() throws IOException {
    if (start > 0) {
      System.arraycopy(incoming, start, incoming, 0, end - start);
      end -= start;
      start = 0;
    }
    if (end == incoming.length) {
      if (end >= mostReceivedBytes) {
        throw new IOException("the server sent a line of over " + mostReceivedBytes + " bytes");
      }
      incoming = Arrays.copyOf(incoming, 2 * end);
    }
    int count = streams.in().read(incoming, end, incoming.length - end);
    end += Math.max(count, 0);
    return count > 0;
  }
}
