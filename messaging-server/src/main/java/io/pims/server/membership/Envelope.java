package io.pims.server.membership;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.pims.server.access.ClusterSecret;
import io.pims.server.admin.http.Reply;
import java.io.IOException;

/**
 * An introduction between servers that have a cluster secret. The answer repeats the call's nonce,
 * so a recorded answer convinces no one.
 */
record Envelope(String nonce, String content, String proof) {
  /** A call's proof is not an answer's, so a call can't be played back to its maker. */
  enum Way {
    CALL,
    ANSWER
  }

  static Envelope seal(ClusterSecret secret, Way way, String nonce, String content) {
    return new Envelope(nonce, content, secret.prove(purpose(way, nonce), content.getBytes(UTF_8)));
  }

  /** Any other text is its own content, with no proof: what a server without a secret sends. */
  static Envelope read(String text) {
    try {
      return requireNonNullElse(
          Introduction.JSON.readValue(text, Envelope.class), new Envelope("", text, ""));
    } catch (IOException e) {
      return new Envelope("", text, "");
    }
  }

  boolean isFromMember(ClusterSecret secret, Way way, String expectedNonce) {
    return secret.accepts(proof, purpose(way, expectedNonce), content.getBytes(UTF_8));
  }

  String text() {
    return proof.isEmpty() ? content : Reply.json(200, this).body();
  }

  private static String purpose(Way way, String nonce) {
    return "introduction " + way + " " + nonce;
  }
}
