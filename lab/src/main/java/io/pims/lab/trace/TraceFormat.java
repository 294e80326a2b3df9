package io.pims.lab.trace;

import io.pims.lab.failure.WrongInputException;
import io.pims.lab.table.TableFormat;
import org.jspecify.annotations.Nullable;

/**
 * What the user says of a trace. A null, or empty {@code columns}, is worked out from the file.
 *
 * @param aura the radius of each object that has none in the file
 * @param fps how many of the file's numbered times make a second
 */
public record TraceFormat(
    @Nullable Double aura,
    String columns,
    @Nullable DateOrder dates,
    @Nullable Double fps,
    @Nullable AltitudeUnit altitudeUnit,
    TableFormat table) {
  public TraceFormat {
    if (aura != null && !(aura >= 0 && aura <= Trace.LARGEST_SIZE)) {
      throw new WrongInputException(
          "--aura must be from 0 to " + Trace.LARGEST_SIZE + ", got " + aura);
    }
    if (fps != null && !(fps > 0 && Double.isFinite(fps))) {
      throw new WrongInputException("--fps must be more than 0, got " + fps);
    }
  }
}
