package io.pims.server.member;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.server.http.Reply;
import io.pims.server.net.HostAndPort;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;

/** One exchange of introductions over HTTP. */
final class Call {
  static final int TIMEOUT_MILLIS = 2000;

  private static final int MOST_REPLY_BYTES = 256 * 1024;

  private Call() {}

  /** Introduces this server to the one whose port P is {@code basePort}. */
  static Introduction introduce(InetSocketAddress basePort, Introduction self) throws IOException {
    String url = "http://" + HostAndPort.format(HostAndPort.above(basePort, 1)) + Membership.PATH;
    HttpURLConnection http =
        (HttpURLConnection) URI.create(url).toURL().openConnection(Proxy.NO_PROXY);
    try {
      http.setConnectTimeout(TIMEOUT_MILLIS);
      http.setReadTimeout(TIMEOUT_MILLIS);
      http.setInstanceFollowRedirects(false);
      http.setDoOutput(true);
      http.setRequestProperty("Content-Type", "application/json");
      http.getOutputStream().write(Reply.json(200, self).body().getBytes(UTF_8));
      InputStream body =
          http.getResponseCode() < 400 ? http.getInputStream() : http.getErrorStream();
      Introduction other =
          body == null
              ? null
              : Introduction.parse(new String(body.readNBytes(MOST_REPLY_BYTES), UTF_8));
      if (other == null) {
        throw new IOException("what answers at " + url + " is not a PIMS server");
      }
      return other;
    } finally {
      http.disconnect();
    }
  }
}
