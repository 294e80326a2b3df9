package io.pims.lab.trace;

import io.pims.lab.failure.WrongInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What a column of a trace means, with the headings that say so, the likeliest first. */
enum ColumnRole {
  ID(
      "id objectid trackid agentid playerid pedestrianid pedid personid vehicleid entityid deviceid"
          + " userid unitid tagid animalid trajectoryid trajid tripid mmsi icao24 uuid uid oid"
          + " individuallocalidentifier identifier object track agent player pedestrian person vehicle"
          + " entity device user particle callsign name label"),
  DATE("date day"),
  TIME(
      "time timestamp datetime basedatetime t ts epoch unixtime timeutc utc times timems timestampms"
          + " frame frameid framenumber frameno tick step timestep seconds sec elapsed date"),
  X("x posx xpos positionx xposition xcoord coordx locationx xm easting"),
  Y("y posy ypos positiony yposition ycoord coordy locationy ym northing"),
  Z("z posz zpos positionz zposition zcoord coordz locationz zm"),
  LAT("lat latitude locationlat latdeg"),
  LON("lon longitude lng long locationlong londeg"),
  AURA("aura auraradius radius"),
  MAXSPEED("maxspeed topspeed speedmax vmax"),
  TYPE("type objecttype agenttype class category");

  /** The roles that a trace can do without, whatever its coordinates. */
  static final List<ColumnRole> EXTRAS = List.of(DATE, AURA, MAXSPEED, TYPE);

  // A unit, as in "x/cm", "x (m)" or "x [m]", and the marks between words.
  private static final Pattern DECORATION = Pattern.compile("[/(\\[].*|[\\s_.-]");

  private final String headings;

  ColumnRole(String headings) {
    this.headings = headings;
  }

  static ColumnRole named(String word) {
    for (ColumnRole role : values()) {
      if (role.word().equalsIgnoreCase(word.strip())) {
        return role;
      }
    }
    throw new WrongInputException(
        "--columns takes %s, got \"%s\""
            .formatted(
                Arrays.stream(values()).map(ColumnRole::word).collect(Collectors.joining(", ")),
                word));
  }

  /** The roles that a trace needs: lat and lon if either was chosen, otherwise x and y. */
  static List<ColumnRole> requiredWith(Set<ColumnRole> chosen) {
    if (!chosen.contains(LAT) && !chosen.contains(LON)) {
      return List.of(ID, TIME, X, Y);
    }
    if (chosen.contains(X) || chosen.contains(Y) || chosen.contains(Z)) {
      throw new WrongInputException("--columns takes either x, y and z or lat and lon, not both");
    }
    return List.of(ID, TIME, LAT, LON);
  }

  String word() {
    return this == MAXSPEED ? "maxSpeed" : name().toLowerCase(Locale.ROOT);
  }

  /** The names in {@code header} that fit this role's likeliest heading there. */
  List<String> matchesIn(List<String> header) {
    for (String heading : headings.split(" ", -1)) {
      List<String> matches =
          header.stream()
              .filter(name -> DECORATION.matcher(name).replaceAll("").equals(heading))
              .toList();
      if (!matches.isEmpty()) {
        return matches;
      }
    }
    return List.of();
  }
}
