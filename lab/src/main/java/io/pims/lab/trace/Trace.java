package io.pims.lab.trace;

import io.pims.client.Vector;
import io.pims.lab.table.TableReader;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/**
 * A file's movement in order of time. A frame is one distinct time. Frames count from 0, and so do
 * objects, as they first appear in the file.
 */
public final class Trace {
  public static final double LARGEST_SIZE = (double) Limits.DEFAULT.get(Limit.MAGNITUDE);

  /** One row. An object keeps the aura and the speed that its row leaves out. */
  public record Sample(int object, Vector position, OptionalDouble aura, OptionalDouble maxSpeed) {}

  /** One object of the trace. {@code aura} is the one that it starts with. */
  public record TracedObject(String id, String type, double aura, int lastFrame) {}

  private final List<TracedObject> objects;
  private final SampleColumns samples;
  private final TimeColumn.Order times;
  private final double unitsPerSecond;
  // The rows of frame f are rows[starts[f]] up to rows[starts[f + 1]], in the file's order.
  private final int[] starts;
  private final int[] rows;

  Trace(
      List<TracedObject> objects,
      SampleColumns samples,
      TimeColumn.Order times,
      double unitsPerSecond) {
    this.objects = objects;
    this.samples = samples;
    this.times = times;
    this.unitsPerSecond = unitsPerSecond;
    starts = new int[times.spellings().size() + 1];
    for (int row = 0; row < samples.size(); row++) {
      starts[times.frames()[samples.time(row)] + 1]++;
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] next = starts.clone();
    rows = new int[samples.size()];
    for (int row = 0; row < samples.size(); row++) {
      rows[next[times.frames()[samples.time(row)]]++] = row;
    }
    samples.fillAltitudes(rows, objects.size());
  }

  /**
   * Reads the whole file, so that any fault shows before work starts.
   *
   * @param timed whether {@link #seconds} will be used, so that the file must settle it
   * @param notes is told which columns were chosen, and of anything doubtful
   */
  public static Trace read(Path file, TraceFormat format, boolean timed, Consumer<String> notes) {
    try (TableReader table = TableReader.open(file, format.table())) {
      return new TraceReader(table, format, notes).read(timed);
    }
  }

  /** The objects, by number. */
  public List<TracedObject> objects() {
    return objects;
  }

  public int frames() {
    return starts.length - 1;
  }

  /** The frame's time, as its first row spells it. */
  public String time(int frame) {
    return times.spellings().get(frame);
  }

  /** The frame's time in seconds since the first frame. */
  public double seconds(int frame) {
    return times.elapsed()[frame] / unitsPerSecond;
  }

  /** The frame's rows, one for each object; of two rows for one object, the later. */
  public Collection<Sample> samples(int frame) {
    Map<Integer, Sample> latest = new LinkedHashMap<>();
    for (int i = starts[frame]; i < starts[frame + 1]; i++) {
      latest.put(samples.object(rows[i]), samples.get(rows[i]));
    }
    return latest.values();
  }
}
