package io.pims.server.membership;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.server.access.ClusterSecret;
import org.junit.jupiter.api.Test;

class EnvelopeTest {
  private static final String TEXT = "c".repeat(32);
  private static final ClusterSecret SECRET = ClusterSecret.of(TEXT);

  @Test
  void aProofHoldsOnlyForItsSecretWayNonceAndContent() {
    String sent = Envelope.seal(SECRET, Envelope.Way.ANSWER, "n1", "hello").text();
    Envelope answer = Envelope.read(sent);

    assertThat(sent).doesNotContain(TEXT);
    assertThat(answer.isFromMember(SECRET, Envelope.Way.ANSWER, "n1")).isTrue();
    assertThat(answer.isFromMember(SECRET, Envelope.Way.ANSWER, "n2")).isFalse();
    assertThat(answer.isFromMember(SECRET, Envelope.Way.CALL, "n1")).isFalse();
    assertThat(answer.isFromMember(ClusterSecret.of("d".repeat(32)), Envelope.Way.ANSWER, "n1"))
        .isFalse();
    assertThat(answer.isFromMember(ClusterSecret.NONE, Envelope.Way.ANSWER, "n1")).isFalse();
    assertThat(
            Envelope.read(sent.replace("hello", "hullo"))
                .isFromMember(SECRET, Envelope.Way.ANSWER, "n1"))
        .isFalse();
  }
}
