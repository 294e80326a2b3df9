package io.pims.predict;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BallTreeTest {
  private final Timeline time = new Timeline();
  private final Zone zone = new Zone(new Zone.Key("", ""));

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void theSoonestContactIsThatOfBruteForceThroughChurnAndTime(long seed) {
    Random random = new Random(seed);
    List<Ball> balls = new ArrayList<>();
    BallProbe probe = new BallProbe();
    for (int step = 0; step < 5000; step++) {
      time.now += random.nextDouble(0.002);
      time.heardAt = time.now;
      if (balls.isEmpty() || random.nextInt(3) > 0) {
        balls.add(ball(random));
        zone.sensorsToAddTo(time).add(balls.get(balls.size() - 1));
      } else {
        zone.sensorsToAddTo(time).remove(balls.remove(random.nextInt(balls.size())));
      }
      probe.aim(
          coordinate(random), coordinate(random), 0, random.nextDouble(20), random.nextDouble(50));
      probe.soonest = 20;
      zone.sensorsToAddTo(time).findSoonest(probe, 0);
      assertThat(probe.soonest)
          .isEqualTo(Math.min(20, balls.stream().mapToDouble(probe::aubv).min().orElse(20)));
    }
  }

  private Ball ball(Random random) {
    PositionSample sample = new PositionSample();
    sample.x = coordinate(random);
    sample.y = coordinate(random);
    sample.cap = 10;
    Forecast forecast = new Forecast(time);
    forecast.speed = random.nextDouble(30);
    forecast.set(sample, random.nextBoolean());
    return new Ball(forecast, random.nextDouble(20), zone, zone.sensorsToAddTo(time));
  }

  /** On a coarse grid, so that many centres tie. */
  private static double coordinate(Random random) {
    return 500.0 * random.nextInt(-40, 40);
  }
}
