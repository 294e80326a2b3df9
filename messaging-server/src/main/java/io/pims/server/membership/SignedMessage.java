package io.pims.server.membership;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.pims.server.access.ClusterSecret;
import io.pims.server.admin.http.Reply;
import java.io.IOException;

/**
 * An introduction with a proof of the cluster secret. The answer's proof covers the call's nonce,
 * so a recorded answer can't be replayed.
 */
record SignedMessage(String nonce, String content, String proof) {
  /** The proof covers the direction, so a call can't be replayed as its own answer. */
  enum Direction {
    CALL,
    ANSWER
  }

  static SignedMessage sign(
      ClusterSecret secret, Direction direction, String nonce, String content) {
    return new SignedMessage(
        nonce, content, secret.prove(purpose(direction, nonce), content.getBytes(UTF_8)));
  }

  /** Treats any other text as unsigned content, which is what a server without a secret sends. */
  static SignedMessage read(String text) {
    try {
      return requireNonNullElse(
          Introduction.JSON.readValue(text, SignedMessage.class), new SignedMessage("", text, ""));
    } catch (IOException e) {
      return new SignedMessage("", text, "");
    }
  }

  boolean isFromMember(ClusterSecret secret, Direction direction, String expectedNonce) {
    return secret.accepts(proof, purpose(direction, expectedNonce), content.getBytes(UTF_8));
  }

  String text() {
    return proof.isEmpty() ? content : Reply.json(200, this).body();
  }

  private static String purpose(Direction direction, String nonce) {
    return "introduction " + direction + " " + nonce;
  }
}
