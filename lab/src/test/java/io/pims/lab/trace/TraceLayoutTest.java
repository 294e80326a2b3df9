package io.pims.lab.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.pims.client.Vector;
import io.pims.lab.failure.WrongInputException;
import io.pims.lab.table.TableFormat;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The layouts in which other tools save movement. In the files here, ~ ends a line. */
class TraceLayoutTest {
  private static final String GPX =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <gpx xmlns="http://www.topografix.com/GPX/1/1">
        <metadata><name>Outing</name><time>2001-01-01T00:00:00Z</time></metadata>
        <wpt lat="1" lon="1"><name>Hut</name><time>2001-01-01T00:00:00Z</time></wpt>
        <trk><name><![CDATA[zoë]]></name><type>hike</type><trkseg>
          <trkpt lon="4" lat="50"><ele>120</ele><time>2024-05-01T08:00:00Z</time><name>P</name>
            <extensions><x:time>9</x:time></extensions></trkpt>
        </trkseg><trkseg>
          <trkpt lat="9" lon="9"><time>2024-05-01T08:00:05Z</time><fix>none</fix></trkpt>
          <trkpt lat="51" lon="4"><time>2024-05-01T08:00:09Z</time></trkpt>
        </trkseg></trk>
        <trk><trkseg><trkpt lat="52" lon="5"><time>2024-05-01T08:00:09Z</time></trkpt></trkseg></trk>
      </gpx>
      """;
  private static final String SUMO =
      """
      <!-- made by a simulation -->
      <fcd-export>
        <timestep time="0.0"/>
        <timestep time="0.5">
          <vehicle id="0" x="1" y="2" pos="9" type="bus"/>
          <person id="0" y="4" x="3" z="5"/>
        </timestep>
      </fcd-export>
      """;
  private static final String JSON =
      "[\n{\"id\": \"zoë\", \"t\": 1, \"x\": 1.5, \"y\": 2},\n{\"id\": \"b\", \"t\": 2, \"x\": 3, \"y\": null}]\n";

  private final List<String> notes = new ArrayList<>();

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          `` | id,trip_id,vehicle_id,t,x,y~90,5,a,1,1,2~91,6,b,1,3,4~92,5,a,2,5,6
          `` | uuid,name,t,x,y~f1,a,1,1,2~e7,b,1,3,4~c2,a,2,5,6
          `` | id,route_id,bus_id,t,x,y~1,9,a,1,1,2~2,9,b,1,3,4~3,9,a,2,5,6
          `` | id,name,t,x,y~a,Ann,1,1,2~b,Bob,1,3,4~a,Ann,2,5,6
          `` | track,callsign,t,x,y~90.5,a,1,1,2~12.0,b,1,3,4~90.5,a,2,5,6
          id=bus | id,bus,t,x,y~1,a,1,1,2~2,b,1,3,4~3,a,2,5,6
          `` | # id frame x/m y/m~a\t1\t1\t2~b\t1\t3\t4~a\t2\t5\t6
          `` | # Columns: id time (s) x (m) y (m)~a,1,1,2~b,1,3,4~a,2,5,6
          `` | # id, time, x, y~a 1 1 2~b 1 3 4~a 2 5 6
          `` | id time x y~a\t1\t1\t2~b\t1\t3\t4~a\t2\t5\t6
          `` | step_time;car_id;car_pos;car_x;car_y~0;;;;~1;a;7;1;2~1;b;7;3;4~2;a;7;5;6
          `` | TrackId,Frame,xCenter,yCenter,xVelocity,yVelocity~a,1,1,2,0,0~b,1,3,4,0,0~a,2,5,6,0,0
          `` | taxi_id,gps_time,x_cm,y_cm,vx,vy~a,1,1,2,0,0~b,1,3,4,0,0~a,2,5,6,0,0
          `` | s_time,car_id,car_x,car_y,man_id,man_x,man_y~1,a,1,2,,,~1,,,,b,3,4~2,a,5,6,,,
          `` | ,Red,,Blue,~Time [s],a,,b,~1,1,2,3,4~2,5,6,NaN,NaN
          `` | ,t,a,,b,~0,1,1,2,3,4~1,2,5,6,,
          `` | t,a,,b~1,1,2,3,4~2,5,6
          `` | t,a,,b,,note~1,1,2,3,4,goal~2,5,6,,,
          `` | game_id,frame,a_x,a_y,a_speed,b_x,b_y~7,1,1,2,9,3,4~7,2,5,6,9,,
          `` | t,x_a,y_a,x_b,y_b~1,1,2,3,4~2,5,6,,
          `` | ,a,,b,~t,x,y,x,y~1,1,2,3,4~2,5,6,,
          id=_ | id,t,a.x,a.y,b.x,b.y~1,1,1,2,3,4~2,2,5,6,,
          xy=at | id;t;at~a;1;1,0 2,0~b;1;(3, 4)~a;2;5,6
          id,time,xy | a,1,"1,2"~b,1,"3,4"~a,2,"5,6"
          `` | [{"id":"a","t":1,"x":1,"y":2},{"Y":"4","X":3,"ID":"b","t":1,"n":[]},{"id":"a","t":2,"x":5,"y":6},]
          `` | {"id":"b","t":0}~{"id":"a","t":1,"x":1,"y":2}~~{"id":"b","t":1,"x":3,"y":4}~{"id":"a","t":2,"x":5,"y":6}
          `` | {"time":9,"data":[{"id":"a","time":1,"pos":{"x":1,"y":2}},{"id":"b","time":1,"pos":{"x":3,"y":4}},{"id":"a","time":2,"pos":{"x":5,"y":6}}]}
          `` | {"players":[{"id":"a","x":1,"y":2},{"id":"b","x":3,"y":4}],"t":1}~{"players":[{"id":"a","x":5,"y":6}],"t":2}
          `` | [{"id":"a","path":[{"id":1,"t":1,"x":1,"y":2},{"id":2,"t":2,"x":5,"y":6}]},{"id":"b","path":[{"id":3,"t":1,"x":3,"y":4}]}]
          `` | {"a":[{"t":1,"x":1,"y":2},{"t":2,"x":5,"y":6}],"b":[{"t":1,"x":3,"y":4}]}
          `` | [["id","t","x","y"],["a",1,1,2],["b",1,3,4],["a",2,5,6]]
          id=who | {"r":[{"who":"a","t":1,"x":1,"y":2},{"who":"b","t":1,"x":3,"y":4},{"who":"a","t":2,"x":5,"y":6}]}
          `` | {"id":{"0":"a","1":"b","2":"a"},"t":{"0":1,"1":1,"2":2},"x":{"0":1,"1":3,"2":5},"y":{"0":2,"1":4,"2":6}}
          `` | {"version": 1}~id,t,x,y~a,1,1,2~b,1,3,4~a,2,5,6
          `` | # id t x y~a\t1\t1\t2\t~b\t1\t3\t4\t~a\t2\t5\t6\t
          `` | # id t x y was is~a 1 1 2 relax relax~b 1 3 4 relax relax~a 2 5 6 relax relax
          `` | [Walks]~id,t,x,y~a,1,1,2~b,1,3,4~a,2,5,6
          `` | <Walks in May>~id,t,x,y~a,1,1,2~b,1,3,4~a,2,5,6
          """)
  void everyLayoutGivesTheSameMovement(String columns, String text) throws IOException {
    assertThat(rows(read(text, columns, null)))
        .containsExactly(row(1, "a", 1, 2, 0), row(1, "b", 3, 4, 0), row(2, "a", 5, 6, 0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          `` | id,t,"lat,lon"~a,1,"50.5,4.25" | 0
          `` | id;t;Lon/Lat~a;1;4,25 50,5 | 0
          `` | id\tt\tlocation~a\t1\t50.5, 4.25~a\t2\t | 0
          `` | id,t,geometry~a,1,POINT (4.25000 50.50000) | 0
          lonlat=where | id,t,where~a,1,"[4.25, 50.5]" | 0
          `` | id,t,gps_lat,gps_lon,gps_alt_m~a,1,50.5,4.25,30 | 30
          `` | id,t,lat,lon,Altitude (ft)~a,1,50.5,4.25,1000 | 304.8
          `` | id,t,lat,lon,alt,geoAltitudeKm~a,1,50.5,4.25,7,2 | 2000
          `` | id,t,lat,lon,alt~,s,deg,deg,feet~a,1,50.5,4.25,100 | 30.48
          alt=_ | id,t,lat,lon,alt_m~a,1,50.5,4.25,100 | 0
          alt=up [m] | id,t,lat,lon,Up [m]~a,1,50.5,4.25,100 | 100
          `` | id,t,lat,lon,wave_height_m~a,1,50.5,4.25,3 | 0
          `` | {"features":[{"geometry":{"type":"Point","coordinates":[4.25,50.5,70]},"properties":{"name":"a","time":1}}]} | 70
          `` | <!-- <fcd-output.geo value="true"/> --><fcd-export><timestep time="1"><vehicle id="a" x="4.25" y="50.5"/></timestep></fcd-export> | 0
          """)
  void degreesAreFoundWithTheirAltitude(String columns, String text, double metres)
      throws IOException {
    assertThat(rows(read(text, columns, null)))
        .containsExactly(onEarth("1", "a", 50.5, 4.25, metres));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          id,bus,t,x,y~1,a,1,1,2~2,b,1,3,4~3,a,2,5,6 | line 4, column 1 (id): seems to number the rows; choose among [bus] with --columns id=bus
          bus_id,crew_id,t,x,y~a,c,1,1,2~b,d,1,3,4~a,c,2,5,6 | id could be any of [bus_id, crew_id]
          lane_id,t,x,y~a,1,1,2~a,1,3,4~a,2,5,6 | (lane_id): can't name the objects
          id,t,local_x,local_y,map_x,map_y~a,1,1,2,3,4 | the position could start at any of [local_x, map_x]
          t,a_x,a_y,b_x,b_y~1,1,2,3,4~1,5,6,7,8 | can't be one object
          id,t,car_x (m),car_x (ft),car_y~a,1,1,2,3 | must not repeat column 3
          t,,a,,b,~1,9,1,2,3,4 | column 2: has numbers that belong to no object
          ,a,,b,,c,t~0.5,1,2,3,4,5,1 | column 1: has numbers that belong to no object
          t,a,,a,~1,1,2,3,4 | names two objects
          t,a_id,a_x,a_y,b_id,b_x,b_y~1,7,1,2,7,3,4 | line 2, column 5 (b_id): names two objects at one time
          id,t,pos~a,1,"1,2" | line 2, column 3 (pos): could be degrees in either order, or x and y; choose with --columns latlon=pos
          [{"id":1,"t":1,"location":[4.25,50.5]}] | could be degrees in either order
          id,t,latlon~a,1,"1,2"~a,2,north | line 3, column 3 (latlon): must be two or three numbers
          id,t,latlon~a,1,"95,2" | must be from -90 to 90
          id,t,lat,lon,alt_m~a,1,2,3,high | (alt_m): must be a number
          id,t,x,y~a,1,NaN,NaN | no rows of movement
          [~{"id":1,"t":1,"x":1,"y":2},~{"id":1,"t":2,"x":true,"y":2}] | line 3, column 3 (x): must be a number, got "true"
          [~{"id":1,"t":1,"x":1,"y":2},~{"id":1, | line 3 is not valid JSON
          {"id":1,"t":1,"x":1,"x":5,"y":2} | x could be any of [x, x]
          ~<gpx>~<trk></gpx> | line 3 is not valid XML
          <gpx><trk><trkseg>~<trkpt lat="1" lon="2"/></trkseg></trk></gpx> | line 2, column 2 (time): must be a number or a time
          who,when,east,north~a,1,2,3 | give them by name (--columns
          id,t,where~a,1,"50.5,4.25" | give them by name (--columns
          """)
  void doubtStopsTheRunAndIsNamed(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(WrongInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Dear reader,~the walks are in the other file.",
        "time,x,y~1,2,3",
        "time,lat,lon,speed~1,2.5,3.5,0.5",
        "id,from,to,time~a,Leeds,York,1",
        "<kml><Document/></kml>",
        "<gpx><wpt lat='1' lon='2'/></gpx>",
        "$GPGGA,101010,5000.000,N,00400.000,E,1,05,1.0,10.0,M,40.0,M,,*5C",
        "{\"id\":[1,1],\"time\":[1,2],\"path\":[[1,2],[3,4]]}",
        "{\"id\":{\"0\":1,\"1\":1},\"t\":{\"0\":1,\"1\":2},\"east\":{\"0\":1,\"1\":2}}",
        "{\"id\":{\"0\":1,\"1\":2},\"t\":{\"0\":1,\"1\":2},\"x\":{\"0\":1,\"1\":2},\"y\":{\"0\":1,\"1\":2}}",
        "{\"geometry\":{\"coordinates\":[[1,2],[3,4]]},\"properties\":{\"name\":\"a\"}}"
      })
  void aLayoutThatNoColumnsWouldMendIsNotSentToThatFlag(String text) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(WrongInputException.class)
        .hasMessageNotContaining("--columns");
  }

  @Test
  void aChoiceOfIdByValuesIsToldAndCanBeOverruled() throws IOException {
    String text = "id,name,t,x,y~1,a,1,0,0~2,a,2,0,0~3,a,3,0,0";
    assertThat(read(text).objects()).hasSize(1);
    assertThat(notes.get(0)).contains("Taking ids from column 2 (name)", "--columns id=id");
    assertThat(read(text, "id=id", null).objects()).hasSize(3);
    assertThat(notes).anyMatch(note -> note.contains("no id is in two rows"));
  }

  @Test
  void idsMayLookLikeFractions() throws IOException {
    assertThat(read("id,lane_id,t,x,y~0.1,a,1,0,0~0.1,b,2,0,0~0.1,b,3,0,0").objects())
        .extracting(Trace.TracedObject::id)
        .containsExactly("0.1");
  }

  @Test
  void aCrowdAtOneTimeKeepsItsIds() throws IOException {
    String crowd = lines(12_000, "%1$s,car,1,%1$s,0");
    assertThat(read("id,label,t,x,y~" + crowd + "~0,car,2,0,0").objects()).hasSize(12_000);
  }

  @Test
  void altitudeIsAlongTheNormalToTheEllipsoid() {
    assertThat(Wgs84.earthCentred(0, 0, 100).x()).isEqualTo(6_378_237);
    assertThat(Wgs84.earthCentred(90, 0, 100).z()).isCloseTo(6_356_852.314245, within(1e-6));
  }

  @Test
  void anAltitudeOfUnknownUnitWaitsForTheFlag() throws IOException {
    String text = "id,t,lat,lon,altitude~a,1,50,4,1000";
    assertThat(rows(read(text))).containsExactly(onEarth("1", "a", 50, 4, 0));
    assertThat(notes.get(1)).contains("Warning", "line 2, column 5", "--altitude-unit");
    assertThat(rows(read(text, "", AltitudeUnit.FT)))
        .containsExactly(onEarth("1", "a", 50, 4, 304.8));
    assertThatThrownBy(() -> read("id,t,lat,lon~a,1,50,4", "", AltitudeUnit.M))
        .hasMessageContaining("--altitude-unit needs an altitude");
  }

  @Test
  void aMissingAltitudeIsTheOneBeforeItInTime() throws IOException {
    assertThat(rows(read("id,t,lat,lon,alt_m~a,4,50,4,9~a,3,50,4,~a,1,50,4,NaN~a,2,50,4,7")))
        .containsExactly(
            onEarth("1", "a", 50, 4, 7),
            onEarth("2", "a", 50, 4, 7),
            onEarth("3", "a", 50, 4, 7),
            onEarth("4", "a", 50, 4, 9));
    assertThat(notes.get(1)).contains("2 rows with no altitude, first on line 3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          116.31,39.98~a,2,116.32,39.99 | true
          -0.12751,51.50722~a,2,2.35221,48.85661 | true
          0.10,0.50~a,2,0.90,0.50 | false
          11.23883,3.74695~a,2,1.00001,14.5 | false
          500000.1,4000000.1~a,2,500000.2,4000000.2 | false
          """)
  void xAndYThatLookLikeDegreesGetAWarning(String rows, boolean warned) throws IOException {
    read("id,t,x,y~a,1," + rows);
    assertThat(notes.stream().anyMatch(note -> note.contains("look like degrees")))
        .isEqualTo(warned);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {",", "NaN,nan", "NA,NA", "null,NULL", "50,", "#N/A,#N/A", "0,0", "91,181"})
  void rowsWithNoPositionArePassedOverAndCounted(String none) throws IOException {
    Trace trace = read("id,t,lat,lon~a,1,%1$s~a,2,50,4~b,3,%1$s".formatted(none));
    assertThat(rows(trace)).containsExactly(onEarth("2", "a", 50, 4, 0));
    assertThat(trace.frames()).isOne();
    assertThat(notes).contains("Passing over 2 rows with no position, first on line 2");
  }

  @Test
  void zeroZeroIsAPlaceInAFileThatComesNearIt() throws IOException {
    assertThat(read("id,t,lat,lon~a,1,0,0~b,1,0,0.01").objects()).hasSize(2);
  }

  @Test
  void gpxGivesAnObjectForEachTrack() throws IOException {
    Trace trace = read(GPX);
    assertThat(rows(trace))
        .containsExactly(
            onEarth("2024-05-01T08:00:00Z", "zoë", 50, 4, 120),
            onEarth("2024-05-01T08:00:09Z", "zoë", 51, 4, 120),
            onEarth("2024-05-01T08:00:09Z", "track 2", 52, 5, 0));
    assertThat(trace.objects().get(0).type()).isEqualTo("hike");
  }

  @Test
  void sumoKeepsAPersonApartFromAVehicleWithItsId() throws IOException {
    assertThat(rows(read(SUMO)))
        .containsExactly(row("0.5", "0", 1, 2, 0), row("0.5", "0 (person)", 3, 4, 5));
    assertThat(notes).contains("Passing over 1 row with no position, first on line 3");
  }

  @Test
  void xmlReadsNoEntityAndNoDtd() throws IOException {
    Path other = Files.writeString(folder.resolve("other"), "contents");
    String body = GPX.substring(GPX.indexOf("<gpx"));
    String entity = "<!DOCTYPE gpx [<!ENTITY e SYSTEM '" + other.toUri() + "'>]>";
    assertThatThrownBy(() -> read(entity + body.replace("<![CDATA[zoë]]>", "&e;")))
        .hasMessageContaining("not valid XML")
        .hasMessageNotContaining("contents");
    assertThat(read("<!DOCTYPE gpx SYSTEM '" + other.toUri() + "'>" + body).objects()).hasSize(2);
  }

  @ParameterizedTest
  @MethodSource("formats")
  void aFormatReadsTheSameHoweverItWasSaved(String text) throws IOException {
    List<String> clean = rows(read(text));
    for (String end : List.of("\r\n", "\r")) {
      for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
        String saved = "\ufeff\n" + text.replace("\n", end) + "\032";
        assertThat(rows(read(saved.getBytes(Charset.forName(charset)), "", null))).isEqualTo(clean);
      }
    }
    assertThat(rows(read("```\n" + text + "```\n"))).isEqualTo(clean);
    assertThat(
            rows(
                read(
                    text.toUpperCase(Locale.ROOT)
                        .replaceFirst("<\\?.*", "")
                        .replace("NULL", "null"))))
        .usingElementComparator(String.CASE_INSENSITIVE_ORDER)
        .isEqualTo(clean);
  }

  @Test
  void xmlMayDeclareItsCodePage() throws IOException {
    byte[] declared = GPX.replace("UTF-8", "ISO-8859-1").getBytes(ISO_8859_1);
    assertThat(read(declared, "", null).objects().get(0).id()).isEqualTo("zoë");
    assertThatThrownBy(() -> read(GPX.getBytes(ISO_8859_1), "", null))
        .hasMessageContaining("--encoding");
  }

  @Test
  void longJsonIsReadToItsEndAndALateCoordinateIsNotDropped() throws IOException {
    String records = lines(25_000, "{\"id\":\"a\",\"t\":%1$s,\"x\":%1$s,\"y\":0},");
    assertThat(rows(read("{\"rows\":[" + records + "]}")))
        .hasSize(25_000)
        .endsWith(row(24_999, "a", 24_999, 0, 0));
    assertThatThrownBy(
            () -> read("[" + records + "~{\"id\":\"a\",\"t\":0,\"x\":0,\"y\":0,\"z\":9}]"))
        .hasMessageContaining("line 25001: the field \"z\" is in none of the first");
  }

  static Stream<String> formats() {
    return Stream.of(GPX, SUMO, JSON);
  }

  private static String lines(int count, String pattern) {
    return IntStream.range(0, count).mapToObj(pattern::formatted).collect(Collectors.joining("~"));
  }

  private static String row(Object time, String id, double x, double y, double z) {
    return String.format(Locale.ROOT, "%s %s %.4f %.4f %.4f", time, id, x, y, z);
  }

  private static String onEarth(String time, String id, double lat, double lon, double metres) {
    Vector at = Wgs84.earthCentred(lat, lon, metres);
    return row(time, id, at.x(), at.y(), at.z());
  }

  private static List<String> rows(Trace trace) {
    List<String> rows = new ArrayList<>();
    for (int frame = 0; frame < trace.frames(); frame++) {
      for (Trace.Sample sample : trace.samples(frame)) {
        Vector at = sample.position();
        rows.add(
            row(
                trace.time(frame),
                trace.objects().get(sample.object()).id(),
                at.x(),
                at.y(),
                at.z()));
      }
    }
    return rows;
  }

  private Trace read(String text) throws IOException {
    return read(text, "", null);
  }

  private Trace read(String text, String columns, AltitudeUnit unit) throws IOException {
    return read(text.replace('~', '\n').getBytes(UTF_8), columns, unit);
  }

  private Trace read(byte[] bytes, String columns, AltitudeUnit unit) throws IOException {
    TraceFormat format = new TraceFormat(1.0, columns, null, null, unit, TableFormat.DETECT);
    return Trace.read(Files.write(folder.resolve("trace"), bytes), format, false, notes::add);
  }
}
