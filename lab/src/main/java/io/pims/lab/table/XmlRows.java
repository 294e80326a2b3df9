package io.pims.lab.table;

import io.pims.wire.Excerpt;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** The track points of GPX, or SUMO's floating car data, as a table. No DTD or entity is read. */
final class XmlRows implements RowSource {
  private static final List<String> DEGREES =
      List.of("id", "time", "lon", "lat", "ele (m)", "type");
  private static final List<String> METRES = List.of("id", "time", "x", "y", "z", "type");
  // SUMO records its options in a comment. With this one, x and y are longitude and latitude.
  private static final Pattern SUMO_GEO = Pattern.compile("(?i)fcd-output\\.geo\\s+value=.true");

  private final XMLStreamReader xml;
  private final long linesBefore;
  private final Deque<String> open = new ArrayDeque<>();
  private final Map<String, String> group = new HashMap<>();
  private final Map<String, String> point = new HashMap<>();
  private final Map<String, String> ownersOfIds = new HashMap<>();
  private boolean inDegrees;
  private boolean groupIsEmpty;
  private int tracks;
  private long pointLine;

  XmlRows(Reader text, long linesBefore) throws IOException {
    this.linesBefore = linesBefore;
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Devices often use prefixes that they never declare.
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    try {
      xml = factory.createXMLStreamReader(text);
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  @Override
  public @Nullable Cells next() throws IOException {
    try {
      Cells row = null;
      while (row == null && xml.hasNext()) {
        switch (xml.next()) {
          case XMLStreamConstants.START_ELEMENT -> row = start(plain(xml.getLocalName()));
          case XMLStreamConstants.END_ELEMENT -> row = end(open.pop());
          case XMLStreamConstants.COMMENT -> inDegrees |= SUMO_GEO.matcher(xml.getText()).find();
          default -> {}
        }
      }
      return row;
    } catch (XMLStreamException e) {
      throw malformed(e);
    }
  }

  private @Nullable Cells start(String element) throws XMLStreamException, IOException {
    String parent = open.peek();
    if (parent == null) {
      open.push(element);
      return header(element);
    }
    switch (parent + "/" + element) {
      case "trk/name", "trk/type" -> group.put(element, xml.getElementText().strip());
      case "trkpt/time", "trkpt/ele", "trkpt/fix" ->
          point.put(element, xml.getElementText().strip());
      case "gpx/trk", "fcd-export/timestep" -> {
        open.push(element);
        readAttributes(group);
        groupIsEmpty = true;
        tracks += element.equals("trk") ? 1 : 0;
      }
      default -> {
        open.push(element);
        if (element.equals("trkpt")) {
          readAttributes(point);
        } else if (open.contains("timestep")) {
          readAttributes(point);
          return point.containsKey("id") ? sumoRow(element) : null;
        }
      }
    }
    return null;
  }

  private @Nullable Cells end(String element) throws IOException {
    if (element.equals("gpx") && tracks == 0) {
      throw new IOException("this GPX has no tracks; routes and waypoints are not movement");
    } else if (element.equals("timestep") && groupIsEmpty) {
      return new Cells(pointLine, List.of("", group.getOrDefault("time", "")));
    }
    return element.equals("trkpt") ? gpxRow() : null;
  }

  private Cells header(String root) throws IOException {
    if (!root.equals("gpx") && !root.equals("fcd-export")) {
      throw new IOException(
          "XML is read only as GPX or as SUMO's fcd-export, and this is <%s>; convert it to CSV"
              .formatted(Excerpt.of(root)));
    }
    return new Cells(line(), inDegrees || root.equals("gpx") ? DEGREES : METRES);
  }

  private Cells gpxRow() {
    String name = group.getOrDefault("name", "");
    String track = "track " + tracks;
    boolean fixed = !value("fix").equalsIgnoreCase("none");
    return new Cells(
        pointLine,
        List.of(
            distinct(name.isEmpty() ? track : name, track),
            value("time"),
            fixed ? value("lon") : "",
            fixed ? value("lat") : "",
            value("ele"),
            group.getOrDefault("type", "")));
  }

  private Cells sumoRow(String element) {
    groupIsEmpty = false;
    return new Cells(
        pointLine,
        List.of(
            distinct(value("id"), element),
            group.getOrDefault("time", ""),
            value("x"),
            value("y"),
            value("z"),
            value("type")));
  }

  /** Two tracks may share a name, and SUMO numbers vehicles and persons separately. */
  private String distinct(String id, String owner) {
    return ownersOfIds.computeIfAbsent(id, unused -> owner).equals(owner)
        ? id
        : id + " (" + owner + ")";
  }

  private String value(String name) {
    return point.getOrDefault(name, "");
  }

  private void readAttributes(Map<String, String> into) {
    pointLine = line();
    into.clear();
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      into.put(plain(xml.getAttributeLocalName(i)), xml.getAttributeValue(i).strip());
    }
  }

  private long line() {
    return linesBefore + xml.getLocation().getLineNumber();
  }

  private static String plain(String name) {
    return name.substring(name.indexOf(':') + 1).toLowerCase(Locale.ROOT);
  }

  private IOException malformed(XMLStreamException e) {
    if (e.getNestedException() instanceof IOException unreadable) {
      return unreadable;
    }
    long line = linesBefore + (e.getLocation() == null ? 1 : e.getLocation().getLineNumber());
    String why = String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "");
    return new IOException("line " + line + " is not valid XML: " + why, e);
  }
}
