package io.pims.benchmarks.match;

import io.pims.benchmarks.match.Recording.Step;
import java.util.Arrays;

/**
 * A flat grid of centres, rebuilt at each step by a counting sort. Cells along x are neighbours in
 * memory, so a sphere scans a few runs of them, and only those that come after it. A sphere too
 * wide for that scans all the cells that it can reach.
 */
final class RebuiltGrid extends PairSearchContender {
  /** The share of spheres that a cell must fit when sizes differ too widely to fit them all. */
  private static final double SHARE_THAT_FITS = 0.8;

  private final double cellSize;

  /** Cells on an axis, with an empty border. */
  private final int side;

  private final int[] cellOf;
  private final int[] cellStart;
  private final int[] sortedIds;

  /** x, y, z and radius, in the order of the cells. */
  private final double[] sorted;

  /** The spheres found to touch the current one. */
  private final int[] hits;

  private int hitCount;

  RebuiltGrid(Recording recording) {
    super(recording);
    int size = radii.length;
    double width = Arrays.stream(positions).max().orElseThrow();
    double[] bySize = Arrays.stream(radii).sorted().toArray();
    double common = bySize[(int) (SHARE_THAT_FITS * size)];
    double radius = bySize[size - 1] <= 2 * common ? bySize[size - 1] : common;
    cellSize = Math.max(2 * radius, 0.7 * width / Math.pow(size, 1.0 / dimensions));
    side = (int) (width / cellSize) + 3;
    cellOf = new int[size];
    cellStart = new int[(int) Math.pow(side, dimensions) + 1];
    sortedIds = new int[size];
    sorted = new double[4 * size];
    hits = new int[size + 1];
    start();
  }

  @Override
  void search(Step step) {
    sort();
    for (int i = 0; i < sortedIds.length; i++) {
      if (isWide(i)) {
        searchAround(i);
        continue;
      }
      int cell = cellOf[sortedIds[i]];
      scan(i, i + 1, cellStart[cell + 2]);
      scanRun(i, cell + side);
      if (dimensions == 3) {
        scanRun(i, cell + side * side - side);
        scanRun(i, cell + side * side);
        scanRun(i, cell + side * side + side);
      }
      for (; hitCount > 0; hitCount--) {
        if (!isWide(hits[hitCount - 1])) {
          found(sortedIds[i], sortedIds[hits[hitCount - 1]]);
        }
      }
    }
  }

  private void sort() {
    Arrays.fill(cellStart, 0);
    for (int id = 0; id < cellOf.length; id++) {
      int z = dimensions == 3 ? cell(positions[3 * id + 2]) : 0;
      cellOf[id] =
          (z * side + cell(positions[dimensions * id + 1])) * side
              + cell(positions[dimensions * id]);
      cellStart[cellOf[id]]++;
    }
    for (int cell = 0, total = 0; cell < cellStart.length; cell++) {
      total += cellStart[cell];
      cellStart[cell] = total;
    }
    for (int id = 0; id < cellOf.length; id++) {
      int i = --cellStart[cellOf[id]];
      sortedIds[i] = id;
      sorted[4 * i] = positions[dimensions * id];
      sorted[4 * i + 1] = positions[dimensions * id + 1];
      sorted[4 * i + 2] = dimensions == 3 ? positions[3 * id + 2] : 0;
      sorted[4 * i + 3] = radii[id];
    }
  }

  private void scanRun(int i, int middleCell) {
    scan(i, cellStart[middleCell - 1], cellStart[middleCell + 2]);
  }

  /** Adds to the hits without a branch, as whether two touch can't be predicted. */
  private void scan(int i, int from, int to) {
    double x = sorted[4 * i];
    double y = sorted[4 * i + 1];
    double z = sorted[4 * i + 2];
    double radius = sorted[4 * i + 3];
    int count = hitCount;
    for (int at = 4 * from; at != 4 * to; at += 4) {
      double dx = x - sorted[at];
      double dy = y - sorted[at + 1];
      double dz = z - sorted[at + 2];
      double reach = radius + sorted[at + 3];
      hits[count] = at >> 2;
      count +=
          (int) (~Double.doubleToRawLongBits(reach * reach - (dx * dx + dy * dy + dz * dz)) >>> 63);
    }
    hitCount = count;
  }

  private void searchAround(int i) {
    double reach = 2 * sorted[4 * i + 3];
    int firstX = cell(sorted[4 * i] - reach);
    int lastX = cell(sorted[4 * i] + reach);
    int firstY = cell(sorted[4 * i + 1] - reach);
    int lastY = cell(sorted[4 * i + 1] + reach);
    int firstZ = dimensions == 3 ? cell(sorted[4 * i + 2] - reach) : 0;
    int lastZ = dimensions == 3 ? cell(sorted[4 * i + 2] + reach) : 0;
    for (int z = firstZ; z <= lastZ; z++) {
      for (int y = firstY; y <= lastY; y++) {
        int row = (z * side + y) * side;
        scan(i, cellStart[row + firstX], cellStart[row + lastX + 1]);
      }
    }
    for (; hitCount > 0; hitCount--) {
      if (isLarger(sortedIds[i], sortedIds[hits[hitCount - 1]])) {
        found(sortedIds[i], sortedIds[hits[hitCount - 1]]);
      }
    }
  }

  private boolean isWide(int i) {
    return 2 * sorted[4 * i + 3] > cellSize;
  }

  private int cell(double x) {
    return Math.max(1, Math.min(1 + (int) (x / cellSize), side - 2));
  }
}
