package io.pims.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.server.session.SessionLifecycle.Ending;
import io.pims.server.session.SessionLifecycle.State;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SessionLifecycleTest implements SessionLifecycle.Effects {
  private final SessionLifecycle lifecycle = new SessionLifecycle(this);
  private final List<String> effects = new ArrayList<>();
  private boolean isLingering;
  private boolean hasPersistentObjects;

  @Test
  void aResumeWithinTheLingerCostsNothing() {
    lifecycle.connect();
    lifecycle.disconnect();
    assertThat(lifecycle.state()).isEqualTo(State.LINGERING);
    assertThat(isLingering).isTrue();

    lifecycle.connect();
    assertThat(lifecycle.state()).isEqualTo(State.CONNECTED);
    assertThat(isLingering).isFalse();
    assertThat(effects).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "EXPIRED, false, ENDED",
    "EXPIRED, true, DORMANT",
    "EVICTED, false, ENDED",
    "EVICTED, true, DORMANT",
    "TRANSFERRED, true, ENDED"
  })
  void itOutlastsAnEndingOnlyForItsPersistentObjects(
      Ending ending, boolean persistent, State next) {
    hasPersistentObjects = persistent;
    lifecycle.disconnect();
    lifecycle.end(ending);

    assertThat(lifecycle.state()).isEqualTo(next);
    assertThat(isLingering).isFalse();
    assertThat(effects.contains("forget")).isEqualTo(next == State.ENDED);
  }

  @Test
  void endingsWaitForAWriteAndTheGravestCounts() {
    lifecycle.connect();
    lifecycle.beginWrite();
    lifecycle.end(Ending.TRANSFERRED);
    lifecycle.end(Ending.EXPIRED);
    assertThat(effects).isEmpty();
    assertThatThrownBy(lifecycle::connect).isInstanceOf(IllegalStateException.class);

    lifecycle.endWrite();
    assertThat(effects).containsExactly("remove TRANSFERRED", "forget");
  }

  @Test
  void anEndedSessionStaysEnded() {
    lifecycle.end(Ending.EXPIRED);
    effects.clear();
    lifecycle.disconnect();
    lifecycle.end(Ending.TRANSFERRED);

    assertThat(lifecycle.state()).isEqualTo(State.ENDED);
    assertThat(isLingering).isFalse();
    assertThat(effects).isEmpty();
    assertThatThrownBy(lifecycle::connect).isInstanceOf(IllegalStateException.class);
  }

  @Override
  public void startLinger() {
    isLingering = true;
  }

  @Override
  public void cancelLinger() {
    isLingering = false;
  }

  @Override
  public boolean removeObjects(Ending ending) {
    effects.add("remove " + ending);
    return hasPersistentObjects && ending != Ending.TRANSFERRED;
  }

  @Override
  public void forget() {
    effects.add("forget");
  }
}
