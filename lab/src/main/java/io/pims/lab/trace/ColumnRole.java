package io.pims.lab.trace;

import io.pims.lab.failure.WrongInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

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
  ALT(
      "alt altitude geoaltitude altgeom baroaltitude altbaro altitudemsl altmsl ele elev elevation"
          + " heightaboveellipsoid heightabovemsl height z"),
  LATLON("latlon latlng latlong latitudelongitude"),
  LONLAT("lonlat lnglat longlat longitudelatitude geometrycoordinates"),
  XY("xy xyz"),
  /** A whole position in one cell, whose values must show which of the three above it is. */
  POSITION(
      "position location coordinates coords pos gps geolocation geopoint geo point geometry geom wkt"),
  AURA("aura auraradius radius"),
  MAXSPEED("maxspeed topspeed speedmax vmax"),
  TYPE("type objecttype agenttype class category");

  /** The roles that a trace can do without, whatever its coordinates. */
  static final List<ColumnRole> EXTRAS = List.of(DATE, AURA, MAXSPEED, TYPE);

  static final List<ColumnRole> AXES = List.of(X, Y, Z, LAT, LON);

  /** The roles of a column that holds a whole position in each cell. */
  static final List<ColumnRole> WHOLE = List.of(LATLON, LONLAT, XY, POSITION);

  // A unit, as in "x/cm", "x (m)" or "x [m]", and the marks between words.
  private static final Pattern DECORATION = Pattern.compile("[/(\\[].*|[\\s_.,-]");
  private static final Pattern UNIT =
      Pattern.compile("\\s*[/(\\[].*|[\\s_.-](?:[ckm]?m|ft|px|deg|degrees)$");
  private static final Pattern ALTITUDE_UNIT =
      Pattern.compile("(?:in)?(?:k?m|ft|feet|met(?:er|re)s|masl)$");
  private static final Pattern WORD_GAP = Pattern.compile("[\\s_.:-]+");

  /** The usual headings that keep their meaning after a prefix, unlike "label" or "height". */
  private static final Pattern CLEAR_ENDING =
      Pattern.compile(
          ".*(?:id|mmsi|icao24|identifier|callsign|name|time.*|epoch|frame|tick|alt|altitude)|t|ts|utc|date");

  private static final Map<ColumnRole, List<String>> USUAL =
      Arrays.stream(values())
          .collect(Collectors.toMap(role -> role, role -> List.of(role.headings.split(" "))));

  private final String headings;

  ColumnRole(String headings) {
    this.headings = headings;
  }

  static ColumnRole named(String word) {
    for (ColumnRole role : values()) {
      if (role != POSITION && role.word().equalsIgnoreCase(word.strip())) {
        return role;
      }
    }
    throw new WrongInputException(
        "--columns takes %s, got \"%s\""
            .formatted(
                Arrays.stream(values())
                    .filter(role -> role != POSITION)
                    .map(ColumnRole::word)
                    .collect(Collectors.joining(", ")),
                word));
  }

  /** The role of x, y, z or a spelling of lat or lon. */
  static ColumnRole axis(String heading) {
    return AXES.stream().filter(axis -> axis.fits(heading)).findFirst().orElseThrow();
  }

  /** The roles that make the position: x and y, unless others are among those chosen. */
  static List<ColumnRole> axesWith(Collection<ColumnRole> chosen) {
    List<List<ColumnRole>> kinds = new ArrayList<>();
    if (chosen.contains(X) || chosen.contains(Y) || (chosen.contains(Z) && !chosen.contains(XY))) {
      kinds.add(List.of(X, Y));
    }
    if (chosen.contains(LAT) || chosen.contains(LON)) {
      kinds.add(List.of(LAT, LON));
    }
    WHOLE.stream().filter(chosen::contains).forEach(role -> kinds.add(List.of(role)));
    if (kinds.size() > 1) {
      throw new WrongInputException(
          "--columns takes either x, y and z or lat, lon and alt, not both");
    }
    return kinds.isEmpty() ? List.of(X, Y) : kinds.get(0);
  }

  static boolean anyFits(String heading) {
    return Arrays.stream(values()).anyMatch(role -> role.fits(heading));
  }

  static String withoutUnit(String heading) {
    return UNIT.matcher(heading).replaceFirst("");
  }

  boolean isWhole() {
    return WHOLE.contains(this);
  }

  String word() {
    return this == MAXSPEED ? "maxSpeed" : name().toLowerCase(Locale.ROOT);
  }

  boolean fits(String heading) {
    return usual().contains(bare(heading));
  }

  /** The columns whose names fit this role, in a list for each heading, the likeliest first. */
  List<List<Integer>> rank(List<String> names) {
    return ranked(names.stream().map(name -> usual().indexOf(bare(name))).toList());
  }

  /** As {@link #rank}, for names that end in a usual heading. The longest ending counts. */
  List<List<Integer>> rankEndings(List<String> names) {
    return ranked(names.stream().map(this::rankOfEnding).toList());
  }

  private int rankOfEnding(String name) {
    Matcher gap = WORD_GAP.matcher(name.replaceFirst("[/(\\[].*", ""));
    while (gap.find()) {
      String ending = bare(name.substring(gap.end()));
      // After a dot, as in JSON's paths, the ending is the field's whole name.
      if (usual().contains(ending)
          && (gap.group().equals(".") || isWhole() || CLEAR_ENDING.matcher(ending).matches())) {
        // A bare "id" says least: trip_id and lane_id come after vehicle.name.
        return ending.equals("id") && !gap.group().equals(".")
            ? usual().size()
            : usual().indexOf(ending);
      }
    }
    return -1;
  }

  private static List<List<Integer>> ranked(List<Integer> ranks) {
    return List.copyOf(
        IntStream.range(0, ranks.size())
            .filter(column -> ranks.get(column) >= 0)
            .boxed()
            .collect(Collectors.groupingBy(ranks::get, TreeMap::new, Collectors.toList()))
            .values());
  }

  private List<String> usual() {
    return Objects.requireNonNull(USUAL.get(this));
  }

  private String bare(String heading) {
    // A slash starts a unit, except in "lat/lon".
    String bare = DECORATION.matcher(isWhole() ? heading.replace("/", "") : heading).replaceAll("");
    return this == ALT ? ALTITUDE_UNIT.matcher(bare).replaceFirst("") : bare;
  }
}
