package io.pims.server.membership;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.server.access.ClusterSecret;
import io.pims.server.access.Protection;
import io.pims.server.admin.http.Reply;
import io.pims.server.net.HostAndPort;
import io.pims.transport.tls.Tls;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.util.UUID;
import javax.net.ssl.HttpsURLConnection;

/** Posts this server's introduction to another server, and reads that server's in reply. */
final class IntroductionClient {
  static final int TIMEOUT_MILLIS = 2000;

  private static final int MOST_REPLY_BYTES = 256 * 1024;

  /** The other end and this server do not have the same cluster secret. */
  static final class WrongSecretException extends IOException {
    private static final long serialVersionUID = 1;

    WrongSecretException() {
      super("it does not have this server's cluster-secret, or only one of the two has any");
    }
  }

  private IntroductionClient() {}

  /** Introduces this server to the one whose port P is {@code basePort}. */
  static Introduction introduce(
      InetSocketAddress basePort, Introduction self, Protection protection) throws IOException {
    ClusterSecret secret = protection.cluster();
    String nonce = UUID.randomUUID().toString();
    String url =
        protection.httpScheme()
            + "://"
            + HostAndPort.format(HostAndPort.above(basePort, 1))
            + Membership.PATH;
    HttpURLConnection http =
        (HttpURLConnection) URI.create(url).toURL().openConnection(Proxy.NO_PROXY);
    Tls tls = protection.tls();
    if (tls != null) {
      ((HttpsURLConnection) http).setSSLSocketFactory(tls.context().getSocketFactory());
    }
    try {
      http.setConnectTimeout(TIMEOUT_MILLIS);
      http.setReadTimeout(TIMEOUT_MILLIS);
      http.setInstanceFollowRedirects(false);
      http.setDoOutput(true);
      http.setRequestProperty("Content-Type", "application/json");
      http.getOutputStream()
          .write(
              SignedMessage.sign(
                      secret, SignedMessage.Direction.CALL, nonce, Reply.json(200, self).body())
                  .text()
                  .getBytes(UTF_8));
      if (http.getResponseCode() == HttpURLConnection.HTTP_FORBIDDEN) {
        throw new WrongSecretException();
      }
      InputStream body =
          http.getResponseCode() < 400 ? http.getInputStream() : http.getErrorStream();
      SignedMessage answer =
          SignedMessage.read(
              body == null ? "" : new String(body.readNBytes(MOST_REPLY_BYTES), UTF_8));
      Introduction other = Introduction.parse(answer.content());
      if (other == null) {
        throw new IOException("what answers at " + url + " is not a PIMS server");
      } else if (!answer.isFromMember(secret, SignedMessage.Direction.ANSWER, nonce)) {
        throw new WrongSecretException();
      }
      return other;
    } finally {
      http.disconnect();
    }
  }
}
