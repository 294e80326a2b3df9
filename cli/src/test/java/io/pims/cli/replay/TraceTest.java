package io.pims.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.pims.cli.exit.WrongInputException;
import io.pims.cli.table.Table;
import io.pims.client.Vector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the files here, ~ ends a line. */
class TraceTest {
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
          x=y,y=x | id,time,x,y~a,7,2,1
          time,id,x,y | 7 a 1 2 99
          id,_,time,x,y | who,speed,when,east,north~a,5,7,1,2
          """)
  void columnsAreFoundByHeaderNameOrPosition(String flag, String text) throws IOException {
    assertThat(read(flag, text).frames())
        .containsExactly(new Trace.Frame("7", Map.of("a", Vector.of(1, 2))));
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
          id,time,x,y | a,1,2,3~NA,NA,NA,NA | line 2, column 2: must be a number or a time
          id,time,x,y | a,1,NA,NA~a,2,3,4 | line 1, column 3: must be a number
          '' | id,time,x,y~,1,2,3 | must be an id, got nothing
          '' | id,time,x,y~a,1,2e15,3 | must be from -1000000000000000 to
          '' | id,time,lat,lon~a,1,91,181 | (lat): must be from -90 to 90, got "91"
          '' | id,time,x,y~a,01/02/2024,2,3 | must be a number or a time such as
          '' | id,time,x,y~a,2024-02-30,2,3 | must be a real date
          '' | id,time,x,y~a,5,2,3~a,2024-02-03,2,3 | must be a number as on line 2
          """)
  void faultsAreNamed(String flag, String text, String message) {
    assertThatThrownBy(() -> read(flag, text))
        .isInstanceOf(WrongInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "9, 10",
    "-1, 1e-3",
    "1700000000000000001, 1700000000000000002",
    "9:59, 10:00:00.5",
    "2020-06-30, 2020/6/30 0:00:01",
    "2020-06-30T12:00:00+02:00, 2020-06-30T11:00:00Z"
  })
  void timesAreOrderedByValueAndKeepTheirSpelling(String earlier, String later) throws IOException {
    Trace trace = read("", "id,time,x,y~a," + later + ",0,0~a," + earlier + ",0,0");
    assertThat(trace.frames()).extracting(Trace.Frame::time).containsExactly(earlier, later);
    assertThat(trace.lastFrames()).containsEntry("a", 1);
  }

  @Test
  void twoSpellingsOfATimeAreOneFrame() throws IOException {
    assertThat(read("", "id,time,x,y,z~a,1.0,0,0,0~a,1,1,2,3").frames())
        .containsExactly(new Trace.Frame("1.0", Map.of("a", Vector.of(1, 2, 3))));
  }

  @Test
  void degreesBecomeEarthCentredMetres() throws IOException {
    Map<String, Vector> at =
        read("", "MMSI,BaseDateTime,LON,LAT~east,1,90,0~pole,1,0,90").frames().get(0).positions();
    assertThat(at.get("east").y()).isCloseTo(6_378_137, within(1e-6));
    assertThat(at.get("east").x()).isCloseTo(0, within(1e-6));
    assertThat(at.get("pole").z()).isCloseTo(6_356_752.314245, within(1e-6));
  }

  private Trace read(String flag, String text) throws IOException {
    Path file = Files.writeString(folder.resolve("trace"), text.replace('~', '\n'));
    try (Table table = Table.open(file)) {
      return Trace.read(table, Columns.find(table, flag));
    }
  }
}
