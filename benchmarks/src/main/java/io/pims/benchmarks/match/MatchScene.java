package io.pims.benchmarks.match;

import io.pims.lab.workload.Movement;
import io.pims.lab.workload.Workload;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;

/** The named scenes. Each is seeded, and keeps its density at any size. */
enum MatchScene {
  /** The paper workload's sizes, speeds and density, evenly spread and all moving. */
  UNIFORM(60_000),
  /** As the uniform scene, with a different 1% moving at each step. */
  MOSTLY_STILL(60_000),
  /** The paper workload, 60 s in. */
  CLUSTERED(60_000),
  /** Radii from 1 to 10,000, as many in each decade. */
  MIXED_SIZES(60_000),
  /** People in 2-D, each with 200 neighbours. */
  CROWD(20_000);

  private static final int STEPS_PER_SECOND = 3;
  private static final int STEPS = 20;

  final int usualSize;

  MatchScene(int usualSize) {
    this.usualSize = usualSize;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  Recording record(int size) {
    SplittableRandom random = new SplittableRandom(1);
    if (this == CLUSTERED) {
      Movement chase = Workload.PAPER.start(size, random);
      return Recording.thereAndBack(chase, STEPS);
    }
    if (this == CROWD) {
      double[] radii = new double[size];
      Arrays.fill(radii, 25);
      BouncingPoints people =
          new BouncingPoints(random, 2, size, Math.sqrt(size * Math.PI * 50 * 50 / 200), () -> 0.5);
      return people.record(radii, 3 * STEPS, size);
    }
    double[] radii;
    double side;
    if (this == MIXED_SIZES) {
      radii = random.doubles(size, 0, 4).map(power -> Math.pow(10, power)).toArray();
      side = 100_000 * Math.cbrt(size / (double) usualSize);
    } else {
      radii = random.doubles(size, 10, 100).toArray();
      side = Math.cbrt(Arrays.stream(radii).map(r -> 4 * Math.PI * r * r * r / 3).sum() / 0.05);
    }
    BouncingPoints swarm =
        new BouncingPoints(
            random, 3, size, side, () -> random.nextDouble(5, 100) / STEPS_PER_SECOND);
    int percent = this == MOSTLY_STILL ? 1 : 100;
    return swarm.record(radii, STEPS * 100 / percent, size * percent / 100);
  }
}
