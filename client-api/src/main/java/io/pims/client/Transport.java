package io.pims.client;

import io.pims.wire.Command;
import io.pims.wire.Delivery;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One way of reaching a server. One thread sends at a time, while another receives. */
interface Transport {
  int DEFAULT_PORT = 7400;

  /** Connects by the transport that the URL's scheme names. */
  static Transport open(String url, ClientOptions options) throws IOException {
    URI uri = parse(url);
    int port = uri.getPort() < 0 ? DEFAULT_PORT : uri.getPort();
    return switch (uri.getScheme().toLowerCase(Locale.ROOT)) {
      case "json" -> JsonTransport.connect(new InetSocketAddress(uri.getHost(), port), options);
      case "ws" -> new WebSocketTransport(uri, options);
      default ->
          throw new IllegalArgumentException("the URL's scheme must be json or ws, got " + url);
    };
  }

  /** Returns false, having sent nothing, if the command is too large for one message. */
  boolean send(Command command) throws IOException;

  /** Waits for the next delivery; null once the server has closed the connection. */
  @Nullable Delivery receive() throws IOException;

  /** From any thread, any number of times. Ends a waiting send or receive. */
  void close();

  private static URI parse(String url) {
    try {
      URI uri = new URI(url);
      if (uri.getScheme() == null || uri.getHost() == null) {
        throw new URISyntaxException(url, "no scheme or no host");
      }
      return uri;
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException("the URL must look like json://HOST:PORT, got " + url, e);
    }
  }
}
