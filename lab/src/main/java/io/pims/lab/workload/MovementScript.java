package io.pims.lab.workload;

import io.pims.wire.Triple;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Every position that a run will publish, to the millimetre. The last digits of x and y spell the
 * step, so a receiver can tell when a position was due although it carries no extra byte.
 */
public final class MovementScript {
  private static final int DIGITS = 10;

  private final RunPlan plan;
  private final double[] auras;
  private final double[] speeds;
  private final double[] borders;

  /** Positions by step, with x, y and z of each object in turn. */
  private final int[][] millimetres;

  public MovementScript(RunPlan plan) {
    this.plan = plan;
    SplittableRandom random = new SplittableRandom(plan.seed());
    Movement movement = plan.workload().start(plan.objects(), random);
    millimetres = new int[plan.lastStep() + 1][];
    for (int step = 0; step < millimetres.length; step++) {
      millimetres[step] = stamped(movement.positions, step);
      movement.step();
    }
    borders = new double[plan.servers() - 1];
    int[] movers =
        plan.placement() == Placement.REGION
            ? assignBySlab(random)
            : IntStream.range(0, plan.objects()).toArray();
    auras = Arrays.stream(movers).mapToDouble(mover -> movement.auras[mover]).toArray();
    speeds = Arrays.stream(movers).mapToDouble(mover -> movement.speeds[mover]).toArray();
    for (int[] frame : millimetres) {
      int[] byMover = frame.clone();
      Arrays.setAll(frame, at -> byMover[3 * movers[at / 3] + at % 3]);
    }
  }

  public RunPlan plan() {
    return plan;
  }

  public double aura(int object) {
    return auras[object];
  }

  public double speed(int object) {
    return speeds[object];
  }

  public double at(int object, int step, int axis) {
    return millimetres[step][3 * object + axis] / 1000.0;
  }

  public Triple position(int object, int step) {
    return new Triple(at(object, step, 0), at(object, step, 1), at(object, step, 2));
  }

  /** Whether two objects' auras overlap, each at a step of its own. */
  public boolean overlap(int a, int stepOfA, int b, int stepOfB) {
    double squared = 0;
    for (int axis = 0; axis < 3; axis++) {
      double gap = at(a, stepOfA, axis) - at(b, stepOfB, axis);
      squared += gap * gap;
    }
    double reach = auras[a] + auras[b];
    return squared <= reach * reach;
  }

  /** The step of a position that arrived {@code nanos} after the start of the load. */
  public int stepOf(double x, double y, long nanos) {
    int spelled = lastDigit(x) + DIGITS * lastDigit(y);
    int latest = plan.stepAt(nanos);
    return latest - Math.floorMod(latest - spelled, DIGITS * DIGITS);
  }

  /** A server's slab, as {@code pims serve --region} takes it. */
  public String region(int server) {
    return (server == 0 ? "" : borders[server - 1])
        + ",,"
        + (server == borders.length ? "" : borders[server])
        + ",";
  }

  /** Returns each object's number in the movement, and notes where the slabs meet. */
  private int[] assignBySlab(SplittableRandom random) {
    int[] start = millimetres[plan.firstMeasuredStep()];
    int[] westToEast = IntStream.range(0, plan.objects()).toArray();
    IntArrays.quickSort(westToEast, (a, b) -> Integer.compare(start[3 * a], start[3 * b]));
    int[] movers = new int[plan.objects()];
    int assigned = 0;
    for (int server = 0; server < plan.servers(); server++) {
      int slab = server;
      int[] objects =
          IntStream.range(0, movers.length)
              .filter(object -> plan.serverOf(plan.clientOf(object)) == slab)
              .toArray();
      if (server > 0) {
        borders[server - 1] = start[3 * westToEast[assigned]] / 1000.0;
      }
      // Shuffle, or neighbours would belong to clients that call at the same moment.
      IntArrays.shuffle(objects, new Random(random.nextLong()));
      for (int object : objects) {
        movers[object] = westToEast[assigned++];
      }
    }
    return movers;
  }

  private static int[] stamped(double[] positions, int step) {
    int[] frame = new int[positions.length];
    Arrays.setAll(frame, at -> DIGITS * (int) Math.floor(positions[at] * 1000 / DIGITS));
    for (int at = 0; at < frame.length; at += 3) {
      frame[at] += step % DIGITS;
      frame[at + 1] += step / DIGITS % DIGITS;
    }
    return frame;
  }

  private static int lastDigit(double metres) {
    return Math.floorMod(Math.round(metres * 1000), DIGITS);
  }
}
