package io.pims.benchmarks.match;

/** Geometry on flat arrays of positions in two or three dimensions. */
final class Spheres {
  private Spheres() {}

  static double squaredDistance(double[] as, int a, double[] bs, int b, int dimensions) {
    double x = as[a * dimensions] - bs[b * dimensions];
    double y = as[a * dimensions + 1] - bs[b * dimensions + 1];
    double z = dimensions == 3 ? as[a * 3 + 2] - bs[b * 3 + 2] : 0;
    return x * x + y * y + z * z;
  }
}
