package io.pims.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.model.Profile;
import io.pims.model.State;
import io.pims.model.Vector;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Servers of different releases share a cluster, so these bytes may never change. */
class MessageFormatTest {
  private static final String VERSION_1 =
      "01 02 01 0000000000000007 4004000000000000 0001" // version, lane, urgent, from, sent at,
          // stamps
          + "0000000000000009 0000000000000003 0000000000000004 01 0000000000000005 3ff0000000000000"
          + "01 ac02 05 3ff0000000000000 4000000000000000 3f000000 40800000 01 2a" // LIVE
          + "07 06"; // SYNC_ASK

  private static final Stamp STAMP = new Stamp(9, 3, 4, true, 5, 1);

  private static PositionReport report() {
    PositionReport report = new PositionReport();
    report.sample.x = 1;
    report.sample.y = 2;
    report.sample.radius = 0.5f;
    report.sample.cap = 4;
    report.sample.surprise = true;
    report.state = State.of(new byte[] {42});
    return report;
  }

  @Test
  void version1HasTheseBytes() {
    RecordWriter records = new RecordWriter();
    records.position(RecordType.LIVE, 300, report());
    records.signal(RecordType.SYNC_ASK, 6);
    assertThat(
            HexFormat.of()
                .formatHex(LinkMessage.seal(Lane.PUM, 7, 2.5, true, List.of(STAMP), records)))
        .isEqualTo(VERSION_1.replace(" ", ""));
  }

  @Test
  void theCodesKeepTheirOrder() {
    assertThat(Arrays.toString(Lane.values())).isEqualTo("[ADMIN, APUM, PUM]");
    assertThat(Arrays.toString(RecordType.values()))
        .startsWith(
            "[DESCRIBE, LIVE, DORMANT, REFRESH, REMOVE, RELEASE, SNAPSHOT_END, SYNC_ASK, SYNC_ANSWER, GOODBYE, PATH, PASS, EVENT, CLAIM, HANDOVER_MARKER");
  }

  @Test
  void aDescriptionComesBackWhole() throws MalformedMessageException {
    Profile profile =
        Profile.withoutAura()
            .withName("Zoë 🚀".repeat(500))
            .withType("ship")
            .withWorld("sea")
            .withMaxSpeed(3)
            .withEmits(Map.of("radio", 2000.0, "wake", 0.0))
            .withSenses(Map.of("sonar", 1e15))
            .withBox(new Vector(1, 2, 3))
            .withMargin(0.25);
    Description description = new Description("id-1", Long.MAX_VALUE, profile, 12);
    PositionReport sent = report();
    sent.sample.z = -7;
    sent.heading = new Vector(0, 1, 0);
    RecordWriter records = new RecordWriter();
    records.describe(Integer.MAX_VALUE, description, sent);

    LinkMessage message =
        LinkMessage.parse(LinkMessage.seal(Lane.ADMIN, 7, 0, false, List.of(STAMP), records), 9);
    RecordReader reader = new RecordReader(message);
    assertThat(message.stamp()).isEqualTo(STAMP);
    assertThat(reader.next()).isTrue();
    assertThat(reader.handle()).isEqualTo(Integer.MAX_VALUE);
    assertThat(reader.description()).isEqualTo(description);
    assertThat(reader.report()).usingRecursiveComparison().isEqualTo(sent);
    assertThat(reader.next()).isFalse();
  }

  @Test
  void anotherVersionIsRefusedByName() {
    byte[] bytes = HexFormat.of().parseHex(VERSION_1.replace(" ", ""));
    bytes[0] = 2;
    assertThatThrownBy(() -> LinkMessage.parse(bytes, 9)).hasMessageContaining("version 2");
  }
}
