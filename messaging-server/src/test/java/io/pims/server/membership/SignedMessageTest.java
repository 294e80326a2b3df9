package io.pims.server.membership;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.server.access.ClusterSecret;
import org.junit.jupiter.api.Test;

class SignedMessageTest {
  private static final String TEXT = "c".repeat(32);
  private static final ClusterSecret SECRET = ClusterSecret.of(TEXT);

  @Test
  void aProofHoldsOnlyForItsSecretWayNonceAndContent() {
    String sent = SignedMessage.sign(SECRET, SignedMessage.Direction.ANSWER, "n1", "hello").text();
    SignedMessage answer = SignedMessage.read(sent);

    assertThat(sent).doesNotContain(TEXT);
    assertThat(answer.isFromMember(SECRET, SignedMessage.Direction.ANSWER, "n1")).isTrue();
    assertThat(answer.isFromMember(SECRET, SignedMessage.Direction.ANSWER, "n2")).isFalse();
    assertThat(answer.isFromMember(SECRET, SignedMessage.Direction.CALL, "n1")).isFalse();
    assertThat(
            answer.isFromMember(
                ClusterSecret.of("d".repeat(32)), SignedMessage.Direction.ANSWER, "n1"))
        .isFalse();
    assertThat(answer.isFromMember(ClusterSecret.NONE, SignedMessage.Direction.ANSWER, "n1"))
        .isFalse();
    assertThat(
            SignedMessage.read(sent.replace("hello", "hullo"))
                .isFromMember(SECRET, SignedMessage.Direction.ANSWER, "n1"))
        .isFalse();
  }
}
