package io.pims.lab.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.pims.client.Vector;
import io.pims.lab.failure.WrongInputException;
import io.pims.lab.table.TableFormat;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the files here, ~ ends a line. */
class TraceTest {
  private static final TraceFormat AURA_ONLY = format("", null, null);

  private final List<String> notes = new ArrayList<>();

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          '' | id,time,x,y~a,7,1,2
          '' | Walks in May~Y (m),Frame,name,Track_ID,X [m],z~2,7,Ann,a,1,
          '' | id,t,lat,lon,x,y~a,7,50,60,1,2
          time=step,id=Who | id,time,who,step,x,y~b,9,a,7,1,2
          '' | # made today~# id frame x/cm y/cm~# v2~a 7 1 2
          '' | #id,time,x,y~a,7,1,2
          '' | id,time,x,y~,s,(m),(m)~a,7,1,2
          '' | id,time,x,y~-,,-,-~a,7,1,2
          '' | Walks~Made today~By a tracker~In May~At noon~Outside~id;time;x;y~a;7;1;2~a;7;1;2
          '' | date,entity_id,frame,X Position,Y Position~2024-01-02,a,7,1,2
          aura=_ | id,time,x,y,radius~a,7,1,2,wide
          x=y,y=x | id,time,x,y~a,7,2,1
          time,id,x,y | 7 a 1 2 99
          id,_,time,x,y | who,speed,when,east,north~a,5,7,1,2
          """)
  void columnsAreFoundByHeaderNameOrPosition(String flag, String text) throws IOException {
    assertThat(rows(read(text, flag))).containsExactly("7 a 1.0 2.0 0.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          '' | '' | the file has no rows
          '' | id,time,x,y | no rows of movement
          '' | 1,2,3,4 | line 1: no column for id, time, x, y among
          '' | A title~id,time,x~a,1,2 | line 2: no column for y among
          '' | id,time,x (m),x (ft),y~a,1,2,3,4 | x could be any of [x (m), x (ft)]
          id=who | id,time,x,y~a,1,2,3 | no column for id=who
          id,time,x | a,1,2 | --columns lacks y
          id,time,x,x | a,1,2,3 | --columns names x twice
          id,time,x,lat | a,1,2,3 | not both
          id,when,x,y | a,1,2,3 | got "when"
          id=a,time | a,1,2,3 | all ROLE=NAME or all positions
          id,time,x,y | a,1,2,3~NA,NA,4,5 | line 2, column 2: must be a number or a time
          id,time,x,y | a,1,east,north~a,2,3,4 | line 1, column 3: must be a number
          '' | id,time,x,y~,1,2,3 | must be an id, got nothing
          '' | id,time,x,y~a,1,2e15,3 | must be from -1000000000000000 to
          '' | id,time,lat,lon~a,1,91,8 | (lat): must be from -90 to 90, got "91"
          '' | id,time,x,y~a,soon,2,3 | must be a number or a time such as
          '' | id,time,x,y~a,2024-01-02 25:00,2,3 | must be a number or a time such as
          '' | id,time,x,y~a,01/02/2024,2,3~a,02/01/2024,2,3 | line 2, column 2 (time): could be read in more than one order; choose with --dates dmy or mdy
          '' | id,time,x,y~a,13/02/2024,2,3~a,02/13/2024,2,3 | line 3, column 2 (time): must be a real date in the order dmy
          '' | id,time,x,y~a,1,2,3~Total,1,2,3 | line 3: looks like a row of totals
          '' | id,time,x,y,aura~a,1,2,3,-1 | (aura): must be from 0 to
          '' | id,time,x,y,max_speed~a,1,2,3,fast | (max_speed): must be a number
          '' | id,time,x,y~a,2024-02-30,2,3 | must be a real date
          '' | id,time,x,y~a,5,2,3~a,2024-02-03,2,3 | must be a number as on line 2
          """)
  void faultsAreNamed(String flag, String text, String message) {
    assertThatThrownBy(() -> read(text, flag))
        .isInstanceOf(WrongInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    9 | 10 | 1
    -1 | 1e-3 | 1.001
    1700000000 | 1700000002 | 2
    1700000000000 | 1700000000250 | 0.25
    1700000000000000001 | 1700000000000000002 | 1e-9
    9:59 | 10:00:00.5 | 60.5
    59:59.5 | 75:00.0 | 900.5
    12:30 AM | 1:00:00 p.m. | 45000
    2020-06-30 | 2020/6/30 0:00:01 | 1
    2020-06-30T12:00:00+02:00 | 2020-06-30T11:00:00Z | 3600
    20200630T120000Z | 2020-06-30 12:00:01 UTC | 1
    31/01/2024 | 01/02/2024 | 86400
    1/31/24 23:59 | 2/1/24 0:00 | 60
    02.01.2024 | 01.02.2024 00:00:00,5 | 2592000.5
    31 Jan 2024 | February 1st, 2024 | 86400
    31-Dec-99 | 01-JAN-00 | 86400
    Tue, 30 Jun 2020 14:05:00 GMT | 30/Jun/2020:16:06:00 +0200 | 60
    Tue Jun 30 14:05:00 2020 | Sept 1, 2020 at 2:05 PM | 5443200
    2024年1月31日 | ２０２４/２/１ | 86400
    """)
  void timesAreOrderedByValueAndKeepTheirSpelling(String earlier, String later, double seconds)
      throws IOException {
    Trace trace = read(true, "id;time;x;y~a;" + later + ";0;0~a;" + earlier + ";0;0", AURA_ONLY);
    assertThat(List.of(trace.time(0), trace.time(1))).containsExactly(earlier, later);
    assertThat(trace.seconds(1)).isCloseTo(seconds, within(1e-12));
    assertThat(trace.objects().get(0).lastFrame()).isEqualTo(1);
  }

  @Test
  void anOpenDateOrderMattersOnlyIfItChangesTheResult() throws IOException {
    String text = "id,time,x,y~a,01/03/2024,0,0~a,01/02/2024,0,0";
    assertThat(read(text).time(0)).isEqualTo("01/02/2024");
    assertThatThrownBy(() -> read(true, text, AURA_ONLY)).hasMessageContaining("--dates");
    assertThat(read(true, text, format("", DateOrder.MDY, null)).seconds(1)).isEqualTo(86_400);
    assertThat(read(true, text, format("", DateOrder.DMY, null)).seconds(1)).isEqualTo(29 * 86_400);
  }

  @Test
  void aRowOfUnitsNeedsNoCodePage() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("old"),
            "id,time,lat,lon\n,s,°,°\na,1,2,3\n",
            StandardCharsets.ISO_8859_1);

    assertThat(Trace.read(file, AURA_ONLY, false, notes::add).objects()).hasSize(1);
  }

  @Test
  void aDateColumnJoinsATimeOfDay() throws IOException {
    assertThat(rows(read("id,date,time,x,y~a,2024-01-03,00:01,1,0~a,2024-01-02,23:59,2,0")))
        .containsExactly("2024-01-02 23:59 a 2.0 0.0 0.0", "2024-01-03 00:01 a 1.0 0.0 0.0");
  }

  @Test
  void framesNeedARateOnlyInRealTime() throws IOException {
    String text = "id,frame,x,y~a,10,0,0~a,60,0,0";
    assertThat(read(text).frames()).isEqualTo(2);
    assertThatThrownBy(() -> read(true, text, AURA_ONLY))
        .hasMessageContaining("--pace needs --fps");
    assertThat(read(true, text, format("", null, 25.0)).seconds(1)).isEqualTo(2);
    assertThat(read(true, text.replace("frame", "time (ms)"), AURA_ONLY).seconds(1))
        .isEqualTo(0.05);
  }

  @Test
  void aSpreadsheetsSerialDatesAreDays() throws IOException {
    assertThat(read(true, "id,date,x,y~a,44012.5,0,0~a,44012.75,0,0", AURA_ONLY).seconds(1))
        .isCloseTo(6 * 3600, within(1e-6));
  }

  @Test
  void twoSpellingsOfATimeAreOneFrameAndTheLaterRowWins() throws IOException {
    assertThat(rows(read("id,time,x,y,z~a,1.0,0,0,0~a,1,1,2,3")))
        .containsExactly("1.0 a 1.0 2.0 3.0");
  }

  @Test
  void aSeparateAccentMakesNoNewIdAndANearMissIsPointedOut() throws IOException {
    assertThat(read("id,time,x,y~Zo\u00eb,1,0,0~Zoe\u0308,2,0,0~bob,1,0,0~Bob,2,0,0").objects())
        .extracting(Trace.TracedObject::id)
        .containsExactly("Zo\u00eb", "bob", "Bob");
    assertThat(notes.get(1))
        .endsWith("line 5, column 1 (id): is taken as different from \"bob\", got \"Bob\"");
  }

  @Test
  void anObjectStartsWithItsEarliestAuraOrTheFlags() throws IOException {
    String text = "id,time,x,y,aura,type~a,2,0,0,5,bus~a,1,0,0,3,~b,1,0,0,,~a,3,0,0,,tram";
    assertThat(read(text).objects())
        .containsExactly(
            new Trace.TracedObject("a", "bus", 3, 2), new Trace.TracedObject("b", "", 1, 0));
    assertThat(notes.get(0)).endsWith("aura = column 5 (aura), type = column 6 (type)");
    assertThat(notes.get(1)).contains("line 5, column 6 (type): stays \"bus\"");
    assertThatThrownBy(() -> read(false, text))
        .hasMessageContaining("line 4: \"b\" starts without an aura");
    assertThatThrownBy(() -> read(false, "id,time,x,y~a,1,0,0"))
        .hasMessageContaining("--aura is needed");
  }

  @Test
  void degreesBecomeEarthCentredMetres() throws IOException {
    List<Vector> at =
        read("MMSI,BaseDateTime,LON,LAT~east,1,90,0~pole,1,0,90").samples(0).stream()
            .map(Trace.Sample::position)
            .toList();
    assertThat(at.get(0).y()).isCloseTo(6_378_137, within(1e-6));
    assertThat(at.get(0).x()).isCloseTo(0, within(1e-6));
    assertThat(at.get(1).z()).isCloseTo(6_356_752.314245, within(1e-6));
  }

  private static List<String> rows(Trace trace) {
    List<String> rows = new ArrayList<>();
    for (int frame = 0; frame < trace.frames(); frame++) {
      for (Trace.Sample sample : trace.samples(frame)) {
        Vector at = sample.position();
        rows.add(
            "%s %s %s %s %s"
                .formatted(
                    trace.time(frame),
                    trace.objects().get(sample.object()).id(),
                    at.x(),
                    at.y(),
                    at.z()));
      }
    }
    return rows;
  }

  private static TraceFormat format(String columns, DateOrder dates, Double fps) {
    return new TraceFormat(1.0, columns, dates, fps, null, TableFormat.DETECT);
  }

  private Trace read(String text) throws IOException {
    return read(text, "");
  }

  private Trace read(String text, String columns) throws IOException {
    return read(false, text, format(columns, null, null));
  }

  private Trace read(boolean timed, String text) throws IOException {
    return read(timed, text, new TraceFormat(null, "", null, null, null, TableFormat.DETECT));
  }

  private Trace read(boolean timed, String text, TraceFormat format) throws IOException {
    Path file = Files.writeString(folder.resolve("trace"), text.replace('~', '\n'));
    return Trace.read(file, format, timed, notes::add);
  }
}
