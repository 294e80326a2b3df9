package io.pims.server.ingress;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FairSchedulerTest implements FairScheduler.Work<String> {
  private long nowNanos;
  private final FairScheduler<String> scheduler =
      new FairScheduler<>(new Doorbell(), () -> nowNanos);
  private final Map<String, Long> costs = new HashMap<>();
  private final Map<String, Long> spent = new HashMap<>();

  private FairScheduler<String>.Share flood(String client, long nanosEach) {
    costs.put(client, nanosEach);
    var share = scheduler.join(client);
    share.requestTurn(true);
    return share;
  }

  @Test
  void floodsGetEqualTimeHoweverDearTheirCommands() {
    flood("cheap", 1000);
    flood("dear", 30_000_000);
    IntStream.range(0, 3000).forEach(turn -> scheduler.runTurn(this));

    assertThat(spent.get("cheap")).isEqualTo(3_000_000_000L);
    assertThat(spent.get("dear")).isEqualTo(3_000_000_000L);
  }

  @Test
  void workOutsideItsTurnsIsPaidForByTurnsSatOut() {
    var share = flood("sender", 1000);
    scheduler.runTurn(this);
    share.charge(5_000_000);
    IntStream.range(0, 5).forEach(turn -> scheduler.runTurn(this));
    assertThat(spent.get("sender")).isEqualTo(1_000_000);

    scheduler.runTurn(this);
    assertThat(spent.get("sender")).isEqualTo(2_000_000);
  }

  @Override
  public void attend(String client) {}

  @Override
  public boolean serveNext(String client) {
    nowNanos += costs.get(client);
    spent.merge(client, costs.get(client), Long::sum);
    return true;
  }
}
