package io.pims.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;

/** STOMP 1.2 on a bare socket, which reads only when told to. */
final class StompClient implements AutoCloseable {
  private final Socket socket = new Socket();
  private final InputStream in;

  StompClient(int basePort) throws IOException {
    socket.setReceiveBufferSize(16 * 1024);
    socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), basePort + 3));
    socket.setSoTimeout(30_000);
    in = new BufferedInputStream(socket.getInputStream());
    assertThat(ask("CONNECT", "accept-version:1.2", "host:pims", "heart-beat:0,0"))
        .startsWith("CONNECTED");
  }

  String subscribe(String topic, String selector) throws IOException {
    return ask("SUBSCRIBE", "id:1", "receipt:1", "destination:" + topic, "selector:" + selector);
  }

  String ask(String... lines) throws IOException {
    socket.getOutputStream().write((String.join("\n", lines) + "\n\n\0").getBytes(UTF_8));
    return next();
  }

  /** The next frame; empty once the server has closed. */
  String next() throws IOException {
    var frame = new ByteArrayOutputStream();
    for (int b = in.read(); b > 0; b = in.read()) {
      frame.write(b);
    }
    return frame.toString(UTF_8).strip();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
