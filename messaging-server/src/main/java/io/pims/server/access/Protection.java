package io.pims.server.access;

import io.pims.transport.tls.Tls;
import org.jspecify.annotations.Nullable;

/** A server's security settings: how it checks clients' tokens, its cluster secret, and its TLS. */
public record Protection(TokenVerifier verifier, ClusterSecret cluster, @Nullable Tls tls) {
  public static final Protection NONE =
      new Protection(TokenVerifier.OPEN, ClusterSecret.NONE, null);

  /** Checks the secrets against each other. Either may be missing. */
  public static Protection of(
      @Nullable String tokenSecret, @Nullable String clusterSecret, @Nullable Tls tls) {
    if (tokenSecret != null && clusterSecret == null) {
      throw new IllegalArgumentException(
          "token-secret needs a cluster-secret, or anyone could join as a server and see everything");
    } else if (tokenSecret != null && tokenSecret.equals(clusterSecret)) {
      throw new IllegalArgumentException(
          "token-secret and cluster-secret must differ, or whoever makes tokens could join as a server");
    }
    return new Protection(
        tokenSecret == null ? TokenVerifier.OPEN : new Tokens(tokenSecret),
        clusterSecret == null ? ClusterSecret.NONE : ClusterSecret.of(clusterSecret),
        tls);
  }

  public String httpScheme() {
    return tls == null ? "http" : "https";
  }

  /** Whether both clients and servers must prove who they are. */
  public boolean asksEveryone() {
    return verifier instanceof Tokens;
  }
}
