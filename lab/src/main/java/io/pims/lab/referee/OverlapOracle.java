package io.pims.lab.referee;

import static java.util.Objects.requireNonNull;

import io.pims.client.Vector;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Knows which of the published spheres overlap, by plain distance tests. */
public final class OverlapOracle {
  // Keeps cell numbers small enough that rounding can't put two neighbours two cells apart.
  private static final double MAX_CELLS = 1e6;
  private static final double CELL_PER_AURA = 2.01;

  /** Receives two objects that began or ceased to overlap, the lower number first. */
  interface Changes {
    void changed(int a, int b, boolean overlapping);
  }

  private record Cell(long x, long y, long z) {}

  private static final class Sphere {
    final int number;
    Vector centre = Vector.of(0, 0);
    double aura;
    @Nullable Cell cell;
    Set<Sphere> touching = new HashSet<>();

    Sphere(int number) {
      this.number = number;
    }
  }

  private final double cellSize;
  private final Map<Integer, Sphere> spheres = new HashMap<>();
  private final Map<Cell, List<Sphere>> cells = new HashMap<>();
  private final Set<Sphere> moved = new LinkedHashSet<>();

  private OverlapOracle(double cellSize) {
    this.cellSize = cellSize;
  }

  /** Tests every pair. */
  public static OverlapOracle ofEveryPair() {
    return new OverlapOracle(Double.POSITIVE_INFINITY);
  }

  /** Tests only spheres in neighbouring cells of a grid. No aura may exceed {@code largestAura}. */
  public static OverlapOracle ofNeighbours(double largestAura) {
    return new OverlapOracle(Math.max(CELL_PER_AURA * largestAura, Double.MIN_NORMAL));
  }

  public void place(int object, Vector centre, double aura) {
    Sphere sphere = spheres.computeIfAbsent(object, Sphere::new);
    sphere.centre = centre;
    sphere.aura = aura;
    moveTo(sphere, new Cell(index(centre.x()), index(centre.y()), index(centre.z())));
  }

  public void remove(int object) {
    moveTo(requireNonNull(spheres.remove(object)), null);
  }

  /** Reports what has changed since the last call. */
  void report(Changes changes) {
    for (Sphere sphere : moved) {
      Set<Sphere> before = sphere.touching;
      sphere.touching = touchedBy(sphere);
      for (Sphere other : sphere.touching) {
        if (!before.remove(other)) {
          other.touching.add(sphere);
          tell(changes, sphere, other, true);
        }
      }
      for (Sphere other : before) {
        other.touching.remove(sphere);
        tell(changes, sphere, other, false);
      }
    }
    moved.clear();
  }

  private long index(double coordinate) {
    return (long) Math.floor(Math.max(-MAX_CELLS, Math.min(MAX_CELLS, coordinate / cellSize)));
  }

  private void moveTo(Sphere sphere, @Nullable Cell cell) {
    moved.add(sphere);
    if (Objects.equals(sphere.cell, cell)) {
      return;
    }
    if (sphere.cell != null) {
      cells.computeIfPresent(
          sphere.cell,
          (old, members) -> members.remove(sphere) && members.isEmpty() ? null : members);
    }
    if (cell != null) {
      cells.computeIfAbsent(cell, unused -> new ArrayList<>()).add(sphere);
    }
    sphere.cell = cell;
  }

  private Set<Sphere> touchedBy(Sphere sphere) {
    Set<Sphere> touched = new HashSet<>();
    Cell at = sphere.cell;
    for (int i = 0; at != null && i < 27; i++) {
      Cell near = new Cell(at.x() + i % 3 - 1, at.y() + i / 3 % 3 - 1, at.z() + i / 9 - 1);
      for (Sphere other : cells.getOrDefault(near, List.of())) {
        if (other.number != sphere.number && touch(sphere, other)) {
          touched.add(other);
        }
      }
    }
    return touched;
  }

  private static boolean touch(Sphere a, Sphere b) {
    double dx = a.centre.x() - b.centre.x();
    double dy = a.centre.y() - b.centre.y();
    double dz = a.centre.z() - b.centre.z();
    double reach = a.aura + b.aura;
    return dx * dx + dy * dy + dz * dz <= reach * reach;
  }

  private static void tell(Changes changes, Sphere a, Sphere b, boolean overlapping) {
    changes.changed(Math.min(a.number, b.number), Math.max(a.number, b.number), overlapping);
  }
}
