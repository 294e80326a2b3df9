package io.pims.registry;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.model.Pacing;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Registries hold these bytes, so every later release has to read them. */
class ValueFormatTest {
  @Test
  void aProfileOfVersionOne() {
    Profile profile =
        Profile.ofAura(5)
            .withMaxSpeed(30)
            .withName("n")
            .withType("t")
            .withWorld("w")
            .withEmits(Map.of("e", 2.0))
            .withSenses(Map.of("s", 3.0))
            .withBox(new Vector(1, 2, 0))
            .withMargin(0.5)
            .withSwept(true)
            .withPacing(new Pacing(Pacing.Policy.A3, 120, 40, 90, Duration.ofMillis(1500)));
    byte[] stored =
        bytes(
"""
01
4014000000000000403e000000000000
00000001006e000000010074000000010077
000000010000000100654000000000000000
000000010000000100734008000000000000
3ff000000000000040000000000000000000000000000000
3fe000000000000001
0000000200410033405e00000000000040440000000000004056800000000000
00000000000000011dcd6500
""");

    assertThat(ValueFormat.decodeProfile(stored)).isEqualTo(profile);
    assertThat(ValueFormat.encode(profile)).isEqualTo(stored);
  }

  @Test
  void aSituationOfVersionOne() {
    var situation =
        new Situation(new Vector(1, 2, 3), new Vector(0, 1, 0), State.of(new byte[] {42}));
    byte[] stored =
        bytes(
"""
01
3ff000000000000040000000000000004008000000000000
0100000000000000003ff00000000000000000000000000000
2a
""");

    assertThat(ValueFormat.decodeSituation(stored)).isEqualTo(situation);
    assertThat(ValueFormat.encode(situation)).isEqualTo(stored);
  }

  private static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex.replaceAll("\\s", ""));
  }
}
