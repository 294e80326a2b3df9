package io.pims.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.code_intelligence.jazzer.mutation.annotation.NotNull;
import io.pims.link.Description;
import io.pims.link.EventRecord;
import io.pims.link.Lane;
import io.pims.link.LinkMessage;
import io.pims.link.MalformedMessageException;
import io.pims.link.PositionReport;
import io.pims.link.RecordReader;
import io.pims.link.RecordType;
import io.pims.link.RecordWriter;
import io.pims.link.Stamp;
import io.pims.model.Profile;
import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.predict.PositionSample;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

class LinkFuzzTest {
  private static final long SELF = 9;

  static Stream<byte[]> messages() {
    PositionReport report = new PositionReport();
    report.sample.z = 1;
    report.state = State.of(new byte[] {42});
    report.heading = new Vector(0, 1, 0);
    Profile profile = Profile.ofAura(5).withName("é").withEmits(Map.of("radio", 2e3));
    return Stream.<Consumer<RecordWriter>>of(
            out -> out.describe(1, new Description("a-1", 2, profile, 3), report),
            out -> out.position(RecordType.LIVE, 1, report),
            out -> out.path(1, 2, DoubleArrayList.of(0, 0, 0, 1, 1, 1)),
            out -> out.pass(1, "b-1", 2, 1),
            out -> out.event(1, new EventRecord("radio", State.of(new byte[1]), true, 4)),
            out -> out.naming(RecordType.HANDOVER_MARKER, "a-1", 3),
            out -> out.naming(RecordType.REQUEST, "a-1", 3),
            out -> out.signal(RecordType.SYNC_ASK, 6))
        .map(
            record -> {
              RecordWriter out = new RecordWriter();
              record.accept(out);
              Stamp stamp = new Stamp(SELF, 3, 4, true, 5, 1);
              return LinkMessage.seal(Lane.PUM, 7, 2.5, true, List.of(stamp), out);
            });
  }

  /** What gets through goes straight into the matcher, which takes only finite numbers. */
  @MethodSource("messages")
  @FuzzTest(maxDuration = "1m")
  void aMessageIsMalformedOrHoldsOnlyUsableValues(byte @NotNull [] bytes) {
    LinkMessage.isUrgent(bytes);
    try {
      for (RecordReader in = new RecordReader(LinkMessage.parse(bytes, SELF)); in.next(); ) {
        PositionSample sample = in.report().sample;
        assertThat(List.of(sample.x, sample.y, sample.z)).allMatch(Double::isFinite);
        assertThat(List.copyOf(in.corners())).allMatch(Double::isFinite);
        assertThat(List.of(sample.radius, sample.cap)).allMatch(size -> size >= 0);
      }
    } catch (MalformedMessageException expected) {
      assertThat(expected.getMessage()).isNotBlank();
    }
  }
}
