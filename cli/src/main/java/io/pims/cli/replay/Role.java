package io.pims.cli.replay;

import io.pims.cli.exit.WrongInputException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What a column of a trace means, with the headings that say so, the likeliest first. */
enum Role {
  ID(
      "id objectid trackid agentid playerid pedestrianid pedid personid vehicleid mmsi"
          + " object track agent player pedestrian person vehicle name"),
  TIME("time timestamp datetime basedatetime t frame frameid tick step seconds date"),
  X("x posx xpos positionx"),
  Y("y posy ypos positiony"),
  Z("z posz zpos positionz"),
  LAT("lat latitude"),
  LON("lon longitude lng long");

  // A unit, as in "x/cm", "x (m)" or "x [m]", and the marks between words.
  private static final Pattern DECORATION = Pattern.compile("[/(\\[].*|[\\s_.-]");

  private final String headings;

  Role(String headings) {
    this.headings = headings;
  }

  static Role named(String word) {
    for (Role role : values()) {
      if (role.word().equalsIgnoreCase(word.strip())) {
        return role;
      }
    }
    throw new WrongInputException(
        "--columns takes id, time, x, y, z, lat and lon, got \"" + word + "\"");
  }

  /** The roles that a trace needs: lat and lon if either was chosen, otherwise x and y. */
  static List<Role> requiredWith(Set<Role> chosen) {
    if (!chosen.contains(LAT) && !chosen.contains(LON)) {
      return List.of(ID, TIME, X, Y);
    }
    if (chosen.contains(X) || chosen.contains(Y) || chosen.contains(Z)) {
      throw new WrongInputException("--columns takes either x, y and z or lat and lon, not both");
    }
    return List.of(ID, TIME, LAT, LON);
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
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
