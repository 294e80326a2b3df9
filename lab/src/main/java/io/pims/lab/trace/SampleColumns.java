package io.pims.lab.trace;

import io.pims.client.Vector;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.OptionalDouble;

/** A file's rows as columns of primitives. A column that is never used takes no room. */
final class SampleColumns {
  private final IntList objects = new IntArrayList();
  private final IntList times = new IntArrayList();
  private final DoubleList xs = new DoubleArrayList();
  private final DoubleList ys = new DoubleArrayList();
  private final SparseColumn zs = new SparseColumn(0);
  private final SparseColumn auras = new SparseColumn(Double.NaN);
  private final SparseColumn maxSpeeds = new SparseColumn(Double.NaN);
  private final boolean inDegrees;

  /** With {@code inDegrees}, positions are added as longitude, latitude and altitude. */
  SampleColumns(boolean inDegrees) {
    this.inDegrees = inDegrees;
  }

  /** NaN stands for an altitude, an aura or a speed that the row doesn't give. */
  void add(int object, int time, Vector position, double aura, double maxSpeed) {
    int row = size();
    objects.add(object);
    times.add(time);
    xs.add(position.x());
    ys.add(position.y());
    zs.set(row, position.z());
    auras.set(row, aura);
    maxSpeeds.set(row, maxSpeed);
  }

  /** Gives a row without an altitude its object's last one, or else its first, or else 0. */
  void fillAltitudes(int[] rowsInTimeOrder, int objectCount) {
    double[] held = new double[objectCount];
    for (int i = rowsInTimeOrder.length - 1; i >= 0; i--) {
      int row = rowsInTimeOrder[i];
      if (!Double.isNaN(zs.get(row))) {
        held[object(row)] = zs.get(row);
      }
    }
    for (int row : rowsInTimeOrder) {
      if (Double.isNaN(zs.get(row))) {
        zs.values.set(row, held[object(row)]);
      }
      held[object(row)] = zs.get(row);
    }
  }

  int size() {
    return objects.size();
  }

  int object(int row) {
    return objects.getInt(row);
  }

  int time(int row) {
    return times.getInt(row);
  }

  Trace.Sample get(int row) {
    return new Trace.Sample(
        object(row),
        inDegrees
            ? Wgs84.earthCentred(ys.getDouble(row), xs.getDouble(row), zs.get(row))
            : Vector.of(xs.getDouble(row), ys.getDouble(row), zs.get(row)),
        given(auras.get(row)),
        given(maxSpeeds.get(row)));
  }

  private static OptionalDouble given(double value) {
    return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  private static final class SparseColumn {
    private final DoubleList values = new DoubleArrayList();
    private final double absent;

    SparseColumn(double absent) {
      this.absent = absent;
    }

    void set(int row, double value) {
      if (Double.compare(value, absent) != 0) {
        while (values.size() < row) {
          values.add(absent);
        }
        values.add(value);
      }
    }

    double get(int row) {
      return row < values.size() ? values.getDouble(row) : absent;
    }
  }
}
