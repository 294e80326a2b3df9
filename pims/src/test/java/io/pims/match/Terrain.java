package io.pims.match;

import io.pims.match.CheckedTracker.Shape;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;

/** Kinds of data that are hard on a tracker, each in its own way. */
enum Terrain {
  SPHERES,
  /** Whole numbers: ties, zero widths, duplicates and open sides. */
  LATTICE,
  HALF_OPEN_LATTICE,
  MIXED_SIZES,
  /** Where doubles are an eighth apart, so that every sum rounds. */
  FAR_AWAY,
  /** Where squares underflow. */
  TINY,
  ONE_SPOT,
  /** Flat data in a tracker with more axes. */
  FLAT,
  /** Everything travels one way, and newcomers join at the front. */
  PROCESSION,
  /** Every radius swells to cover the world, then shrinks again. */
  SWELLING;

  Ranges ranges() {
    return this == HALF_OPEN_LATTICE ? Ranges.HALF_OPEN : Ranges.CLOSED;
  }

  Shape shape(SplittableRandom random, int dimensions, int step) {
    double side = 4 * Math.pow(600, 1.0 / dimensions);
    DoubleSupplier anywhere = () -> random.nextDouble(-side, side);
    IntToDoubleFunction spread = axis -> anywhere.getAsDouble();
    double radius = random.nextDouble(4);
    return switch (this) {
      case SPHERES -> sphere(dimensions, spread, radius);
      case LATTICE -> box(random, dimensions, (int) side, random.nextInt(3));
      case HALF_OPEN_LATTICE -> box(random, dimensions, (int) side / 2, 0);
      case MIXED_SIZES ->
          sphere(dimensions, spread, random.nextInt(100) == 0 ? 1e9 : Math.pow(radius / 2.5, 8));
      case FAR_AWAY ->
          random.nextInt(50) == 0
              ? sphere(dimensions, axis -> axis == 0 ? 0 : anywhere.getAsDouble(), 1e15)
              : sphere(dimensions, axis -> anywhere.getAsDouble() - (axis == 0 ? 1e15 : 0), radius);
      case TINY -> sphere(dimensions, axis -> anywhere.getAsDouble() * 3e-163, 0);
      case ONE_SPOT ->
          random.nextInt(3) == 0
              ? sphere(dimensions, axis -> 7, 0)
              : sphere(dimensions, spread, radius);
      case FLAT -> sphere(dimensions, axis -> axis < 2 ? random.nextDouble(100) : 0, radius);
      case PROCESSION ->
          sphere(
              dimensions,
              axis -> anywhere.getAsDouble() / 4 + (axis == 0 ? step * side : 0),
              radius / 2);
      case SWELLING -> sphere(dimensions, spread, step % 10 == 5 ? 3 * side : radius);
    };
  }

  /** The shape a short way off. */
  Shape nudge(SplittableRandom random, Shape shape) {
    double[] lo = shape.lo().clone();
    double[] hi = shape.hi().clone();
    for (int axis = 0; axis < (this == FLAT ? Math.min(2, lo.length) : lo.length); axis++) {
      double by = random.nextInt(-1, 2) * (this == TINY ? 1e-162 : 1);
      lo[axis] += by;
      hi[axis] += by;
    }
    return new Shape(lo, hi, shape.radius());
  }

  private static Shape sphere(int dimensions, IntToDoubleFunction coordinate, double radius) {
    double[] centre = new double[dimensions];
    Arrays.setAll(centre, coordinate);
    return new Shape(centre, centre, radius);
  }

  private static Shape box(SplittableRandom random, int dimensions, int side, double radius) {
    double[] lo = new double[dimensions];
    double[] hi = new double[dimensions];
    for (int axis = 0; axis < dimensions; axis++) {
      int start = random.nextInt(-side, side);
      lo[axis] = random.nextInt(40) == 0 ? Double.NEGATIVE_INFINITY : start;
      hi[axis] = random.nextInt(40) == 0 ? Double.POSITIVE_INFINITY : start + random.nextInt(4);
    }
    return new Shape(lo, hi, radius);
  }
}
