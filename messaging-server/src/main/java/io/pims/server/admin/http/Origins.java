package io.pims.server.admin.http;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The web pages that may connect. A browser lets any page open a WebSocket to any address, its
 * visitor's loopback included, and leaves it to the server to refuse.
 */
public final class Origins {
  private static final String ANY = "*";

  /** The origin that a browser sends for a file, and for a sandboxed frame of any site. */
  private static final String OPAQUE = "null";

  private final String ownScheme;
  private final Set<String> allowed = ConcurrentHashMap.newKeySet();

  /**
   * Allows the pages served from {@code own}, and the others given. A request's Host header can't
   * say which pages are the server's own, as anyone can point a name of theirs at this address.
   *
   * @throws IllegalArgumentException if one of the others is no origin
   */
  public Origins(String ownScheme, InetSocketAddress own, List<String> others) {
    this.ownScheme = ownScheme;
    allowPagesOf(own);
    others.forEach(origin -> allowed.add(parse(origin)));
  }

  /** Allows the pages of a member's HTTP port, since its map asks every server. On any thread. */
  public void allowPagesOf(InetSocketAddress server) {
    List<String> hosts = new ArrayList<>();
    hosts.add(server.getHostString());
    if (!server.isUnresolved()) {
      hosts.add(NetUtil.toAddressString(server.getAddress()));
      if (server.getAddress().isLoopbackAddress()) {
        hosts.add("localhost");
      }
    }
    for (String host : hosts) {
      allowed.add(
          spelled(ownScheme, host.contains(":") ? "[" + host + "]" : host, server.getPort()));
    }
  }

  /** Takes a request's Origin header. Only browsers must send one, so null is allowed. */
  public boolean allow(@Nullable String origin) {
    return origin == null
        || allowed.contains(ANY)
        || allowed.contains(origin.toLowerCase(Locale.ROOT));
  }

  private static String parse(String origin) {
    if (origin.equals(ANY) || origin.equals(OPAQUE)) {
      return origin;
    }
    try {
      URI uri = new URI(origin);
      if (uri.getScheme() == null
          || uri.getHost() == null
          || uri.getUserInfo() != null
          || uri.getPath().length() > 1
          || uri.getQuery() != null
          || uri.getFragment() != null) {
        throw new URISyntaxException(origin, "more or less than a scheme, a host and a port");
      }
      return spelled(uri.getScheme().toLowerCase(Locale.ROOT), uri.getHost(), uri.getPort());
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(
          "allow-origin must be like https://example.com or http://localhost:8000, or * or null, got \""
              + origin
              + '"',
          e);
    }
  }

  /** Spells an origin as a browser does: in lower case, and without the scheme's default port. */
  private static String spelled(String scheme, String host, int port) {
    boolean implied =
        port < 0
            || (scheme.equals("http") && port == 80)
            || (scheme.equals("https") && port == 443);
    return scheme + "://" + host.toLowerCase(Locale.ROOT) + (implied ? "" : ":" + port);
  }
}
