package io.pims.cli.options;

import io.pims.lab.trace.AltitudeUnit;
import io.pims.lab.trace.DateOrder;
import io.pims.lab.trace.TraceFormat;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how to read a trace. */
public final class TraceOptions {
  @Option(
      names = "--aura",
      paramLabel = "R",
      description =
          "The radius of each object that has none in the file, in the file's unit; metres for"
              + " lat and lon.")
  @Nullable Double aura;

  @Option(
      names = "--columns",
      paramLabel = "LIST",
      description =
          "By position (id,time,x,y; _ skips one) or by name (time=frame,id=player). Roles: id,"
              + " date, time, x, y, z, lat, lon, alt, aura, maxSpeed, type, and latlon, lonlat or xy for a position in one cell. Default: from the header.")
  String columns = "";

  @Option(
      names = "--dates",
      paramLabel = "ORDER",
      description = "dmy, mdy or ymd, for dates such as 01/02/03. Default: from the file.")
  @Nullable DateOrder dates;

  @Option(
      names = "--fps",
      paramLabel = "N",
      description = "How many of the file's numbered times make a second, for --pace.")
  @Nullable Double fps;

  @Option(
      names = "--altitude-unit",
      paramLabel = "UNIT",
      description = "m, ft or km, for an altitude beside lat and lon. Default: from its heading.")
  @Nullable AltitudeUnit altitudeUnit;

  @Mixin TableOptions table = new TableOptions();

  public TraceFormat format() {
    return new TraceFormat(aura, columns, dates, fps, altitudeUnit, table.format());
  }
}
