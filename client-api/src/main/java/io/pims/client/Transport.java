package io.pims.client;

import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.tls.Tls;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One way of reaching a server. One thread sends at a time, while another receives. */
interface Transport {
  int DEFAULT_PORT = 7400;

  /** Connects by the transport that the URL's scheme names. */
  static Transport open(String url, ClientOptions options) throws IOException {
    URI uri = parse(url);
    int port = uri.getPort() < 0 ? DEFAULT_PORT : uri.getPort();
    String scheme = uri.getScheme().toLowerCase(Locale.ROOT);
    Tls tls = scheme.endsWith("s") && !scheme.equals("ws") ? options.trust() : null;
    return switch (tls == null ? scheme : scheme.substring(0, scheme.length() - 1)) {
      case "tcp" -> new BinaryTransport(new InetSocketAddress(uri.getHost(), port), tls, options);
      case "udp" -> UdpTransport.connect(new InetSocketAddress(uri.getHost(), port), tls, options);
      case "json" -> new JsonTransport(new InetSocketAddress(uri.getHost(), port), tls, options);
      case "corba" ->
          corba(
              new InetSocketAddress(uri.getHost(), uri.getPort() < 0 ? DEFAULT_PORT + 2 : port),
              tls,
              options);
      case "ws" -> new WebSocketTransport(uri, tls, options);
      default ->
          throw new IllegalArgumentException(
              "the URL's scheme must be tcp, udp, json, ws or corba, with an s after it for TLS, got "
                  + url);
    };
  }

  /** Refuses a URL that can't be read. */
  static void check(String url) {
    parse(url);
  }

  /** The URL of the same kind as {@code url} for the server with that port P. */
  static String sameWayTo(String url, String host, int basePort) {
    String scheme = parse(url).getScheme().toLowerCase(Locale.ROOT);
    int port = basePort + (scheme.startsWith("ws") ? 1 : scheme.startsWith("corba") ? 2 : 0);
    return scheme + "://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }

  /** Returns false, having sent nothing, if the command is too large for one message. */
  boolean send(Command command) throws IOException;

  /** Waits for the next delivery; null once the server has closed the connection. */
  @Nullable Delivery receive() throws IOException;

  /** From any thread, any number of times. Ends a waiting send or receive. */
  void close();

  private static Transport corba(
      InetSocketAddress address, @Nullable Tls tls, ClientOptions options) throws IOException {
    try {
      for (String needed : List.of("org.jacorb.orb.ORB", "javax.rmi.CORBA.Stub")) {
        Class.forName(needed, false, Transport.class.getClassLoader());
      }
    } catch (ClassNotFoundException | NoClassDefFoundError e) {
      throw new IOException(
          "corba:// needs org.jacorb:jacorb and org.jboss.spec.javax.rmi:jboss-rmi-api_1.0_spec on the class path",
          e);
    }
    return CorbaTransport.connect(address, tls, options);
  }

  private static URI parse(String url) {
    try {
      URI uri = new URI(url);
      if (uri.getScheme() == null || uri.getHost() == null) {
        throw new URISyntaxException(url, "no scheme or no host");
      }
      return uri;
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException("the URL must look like tcp://HOST:PORT, got " + url, e);
    }
  }
}
