package io.pims.benchmarks.match;

import io.pims.lab.workload.Movement;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Spheres and their moves, worked out ahead so that every contender gets the same. The steps end
 * where they began, so they can be played round and round.
 *
 * <p>As a file it is arrays, each after its length, in the machine's byte order: the dimensions and
 * the number of steps, the radii, the first positions, and each step's ids and positions.
 */
final class Recording {
  /** Some spheres, and the position that each moves to. */
  static final class Step {
    final int[] ids;
    final double[] positions;

    Step(int[] ids, double[] positions) {
      this.ids = ids;
      this.positions = positions;
    }
  }

  final int dimensions;
  final double[] radii;
  final double[] start;
  final List<Step> steps;

  Recording(int dimensions, double[] radii, double[] start, List<Step> steps) {
    this.dimensions = dimensions;
    this.radii = radii;
    this.start = start;
    this.steps = steps;
  }

  /** Some steps in which every sphere moves, and then the same backwards. */
  static Recording thereAndBack(Movement movement, int steps) {
    double[] radii = movement.auras();
    double[] start = movement.positions();
    int[] all = IntStream.range(0, radii.length).toArray();
    List<Step> round = new ArrayList<>();
    for (int i = 0; i < steps; i++) {
      round.add(i, new Step(all, movement.positions()));
      movement.step();
      round.add(i, new Step(all, movement.positions()));
    }
    return new Recording(3, radii, start, round);
  }

  int movesPerStep() {
    return steps.get(0).ids.length;
  }

  /** Writes a temporary file, which goes when the JVM exits. */
  Path save() throws IOException {
    int stepBytes =
        2 * Integer.BYTES + movesPerStep() * (Integer.BYTES + dimensions * Double.BYTES);
    int headBytes = 5 * Integer.BYTES + (radii.length + start.length) * Double.BYTES;
    ByteBuffer out =
        ByteBuffer.allocate(headBytes + steps.size() * stepBytes).order(ByteOrder.nativeOrder());
    put(out, new int[] {dimensions, steps.size()});
    put(out, radii);
    put(out, start);
    for (Step step : steps) {
      put(out, step.ids);
      put(out, step.positions);
    }
    Path file = Files.createTempFile("pims-bench-", ".bin");
    file.toFile().deleteOnExit();
    return Files.write(file, out.array());
  }

  static Recording load(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      ByteBuffer in =
          channel
              .map(FileChannel.MapMode.READ_ONLY, 0, channel.size())
              .order(ByteOrder.nativeOrder());
      int[] header = ints(in);
      Recording recording = new Recording(header[0], doubles(in), doubles(in), new ArrayList<>());
      while (recording.steps.size() < header[1]) {
        recording.steps.add(new Step(ints(in), doubles(in)));
      }
      return recording;
    }
  }

  private static void put(ByteBuffer out, int[] values) {
    out.putInt(values.length).asIntBuffer().put(values);
    out.position(out.position() + values.length * Integer.BYTES);
  }

  private static void put(ByteBuffer out, double[] values) {
    out.putInt(values.length).asDoubleBuffer().put(values);
    out.position(out.position() + values.length * Double.BYTES);
  }

  private static int[] ints(ByteBuffer in) {
    int[] values = new int[in.getInt()];
    in.asIntBuffer().get(values);
    in.position(in.position() + values.length * Integer.BYTES);
    return values;
  }

  private static double[] doubles(ByteBuffer in) {
    double[] values = new double[in.getInt()];
    in.asDoubleBuffer().get(values);
    in.position(in.position() + values.length * Double.BYTES);
    return values;
  }
}
