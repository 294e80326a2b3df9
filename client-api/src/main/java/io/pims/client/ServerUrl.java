package io.pims.client;

import io.pims.transport.tls.Tls;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A server's address and transport, checked when given rather than when first used. */
final class ServerUrl {
  private static final int DEFAULT_BASE_PORT = 7400;
  private static final int LAST_PORT = 65_535;

  private enum Protocol {
    TCP(0),
    UDP(0),
    JSON(0),
    WS(1),
    CORBA(2);

    /** How far above a server's port P it is served. */
    private final int portOffset;

    Protocol(int portOffset) {
      this.portOffset = portOffset;
    }
  }

  private final URI uri;
  private final Protocol protocol;
  private final boolean secure;

  private ServerUrl(URI uri, Protocol protocol, boolean secure) {
    this.uri = uri;
    this.protocol = protocol;
    this.secure = secure;
  }

  static ServerUrl parse(String url) {
    URI uri = toUri(url);
    for (Protocol protocol : Protocol.values()) {
      boolean secure = uri.getScheme().equalsIgnoreCase(protocol.name() + "s");
      if (secure || uri.getScheme().equalsIgnoreCase(protocol.name())) {
        return new ServerUrl(uri, protocol, secure);
      }
    }
    throw new IllegalArgumentException(
        "the URL's scheme must be tcp, udp, json, ws or corba, with an s after it for TLS, got "
            + url);
  }

  /** The URL of the same kind for the server with that port P. */
  ServerUrl withAddress(String host, int basePort) {
    String bracketed = host.contains(":") ? "[" + host + "]" : host;
    return parse(scheme() + "://" + bracketed + ":" + (basePort + protocol.portOffset));
  }

  Transport open(ClientOptions options) throws IOException {
    Tls tls = secure ? options.trust() : null;
    return switch (protocol) {
      case TCP -> new BinaryTransport(address(), tls, options);
      case UDP -> UdpTransport.connect(address(), tls, options);
      case JSON -> new JsonTransport(address(), tls, options);
      case WS -> new WebSocketTransport(webSocket(), tls, options);
      case CORBA -> {
        requireJacorb();
        yield CorbaTransport.connect(address(), tls, options);
      }
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ServerUrl that && uri.equals(that.uri);
  }

  @Override
  public int hashCode() {
    return uri.hashCode();
  }

  /** As it was written. */
  @Override
  public String toString() {
    return uri.toString();
  }

  private String scheme() {
    return uri.getScheme().toLowerCase(Locale.ROOT);
  }

  private int port() {
    return uri.getPort() < 0 ? DEFAULT_BASE_PORT + protocol.portOffset : uri.getPort();
  }

  private InetSocketAddress address() {
    return new InetSocketAddress(uri.getHost(), port());
  }

  private URI webSocket() {
    String path = uri.getRawPath().length() <= 1 ? "/ws" : uri.getRawPath();
    String query = uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery();
    return URI.create(scheme() + "://" + uri.getHost() + ":" + port() + path + query);
  }

  private static void requireJacorb() throws IOException {
    try {
      for (String needed : List.of("org.jacorb.orb.ORB", "javax.rmi.CORBA.Stub")) {
        Class.forName(needed, false, ServerUrl.class.getClassLoader());
      }
    } catch (ClassNotFoundException | NoClassDefFoundError e) {
      throw new IOException(
          "corba:// needs org.jacorb:jacorb and org.jboss.spec.javax.rmi:jboss-rmi-api_1.0_spec on the class path",
          e);
    }
  }

  private static URI toUri(String url) {
    try {
      URI uri = new URI(url);
      if (uri.getScheme() == null || uri.getHost() == null || uri.getPort() > LAST_PORT) {
        throw new URISyntaxException(url, "no scheme, no host or no such port");
      }
      return uri;
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException("the URL must look like tcp://HOST:PORT, got " + url, e);
    }
  }
}
