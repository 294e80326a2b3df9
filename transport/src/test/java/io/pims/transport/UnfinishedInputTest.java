package io.pims.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class UnfinishedInputTest {
  private final List<String> evicted = new ArrayList<>();
  private final UnfinishedInput<String> input = new UnfinishedInput<>(100, evicted::add);

  @Test
  void theOldestMessageGivesWayEvenIfItIsTheOneThatGrows() {
    input.hold("old", 10);
    input.hold("new", 90);
    assertThat(evicted).isEmpty();

    input.hold("old", 11);
    assertThat(evicted).containsExactly("old");
  }

  @Test
  void aFinishedMessageFreesItsRoomAndItsAge() {
    input.hold("busy", 60);
    input.hold("stalled", 40);
    input.hold("busy", 0);
    input.hold("busy", 60);
    assertThat(evicted).isEmpty();

    input.hold("busy", 61);
    assertThat(evicted).containsExactly("stalled");
  }

  @Test
  void oneMessageAloneMayPassTheBound() {
    input.hold("large", 500);
    assertThat(evicted).isEmpty();
  }
}
