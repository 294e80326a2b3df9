package io.pims.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.cli.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayTest {
  @TempDir Path folder;

  /**
   * With auras of 1: "dart" flies through "post"; "a" crosses where "b" stands before "b" moves on;
   * "y" has left by the time that "z" crosses its place; "gone" ends before "late" crosses it.
   */
  @ParameterizedTest
  @ValueSource(strings = {"1", "3"})
  void sweptRowsApplyInIdOrderAndAPassHasTheLaterTime(String servers) throws IOException {
    String rows =
        """
        id,time,x,y
        post,0,0,0
        dart,0,-50,2
        a,0,-50,100
        b,0,0,100
        z,0,-50,300
        y,0,0,300
        gone,0,0,500
        late,0,-50,500
        z,1,50,300
        y,1,0,350
        b,1,0,150
        a,1,50,100
        dart,1,50,2
        late,1,50,500
        dart,2,1,0
        dart,3,-50,0
        post,3,0,0
        """;
    assertThat(replay(rows, "--aura", "1", "--swept", "--servers", servers).out())
        .isEqualTo(
            """
            a,b,first,last
            a,b,1,1
            dart,post,1,1
            dart,post,2,2
            """);
  }

  /**
   * With auras of 1: "10" stands at the origin from first to last; "9" touches it, steps away by a
   * hair and comes back; "brief" has one row; "twice" has two rows at one time, and the later is
   * far off; "p" and "q" jump together, so either move alone would part them.
   */
  @ParameterizedTest
  @ValueSource(strings = {"1", "3"})
  void printsEachUnbrokenRunOnAnyNumberOfServers(String servers) throws IOException {
    Outcome outcome =
        replay(
            """
            id,time,x,y
            10,10.0,0,0
            10,1.0,0,0
            9,1.0,2,0
            9,3.0,2.000001,0
            9,4.0,-2,0
            9,10.0,-1,0
            "brief, very",2.0,0,1.5
            twice,3.0,0,0
            twice,3.0,50,50
            p,1.0,100,0
            q,1.0,101,0
            p,2.0,-9000,0
            q,2.0,-9001,0
            q,4.0,-9001,0
            p,3.0,-9000,0
            """,
            "--aura",
            "1",
            "--servers",
            servers);
    assertThat(outcome.out())
        .isEqualTo(
            """
            a,b,first,last
            10,9,1.0,2.0
            p,q,1.0,3.0
            10,"brief, very",2.0,2.0
            10,9,4.0,10.0
            """);
    assertThat(outcome.exitCode()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --aura -1 | --aura must be from 0 to 1.0E15, got -1.0
          --aura NaN | --aura must be from 0
          --aura wide | 'wide' is not a double
          --aura 1 --servers 0 | --servers must be from 1 to 32, got 0
          --aura 1 --transport pigeon | --transport
          --aura 1 | line 2, column 4 (y): must be a number
          """)
  void wrongInputEndsWithItsCauseAndNoResult(String flags, String message) throws IOException {
    Outcome outcome = replay("id,time,x,y\na,1,2,north\n", flags.split(" ", -1));
    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains(message).doesNotContain("Exception", "\tat ");
  }

  @Test
  void aMissingFileIsWrongInput() {
    Outcome outcome = Outcome.of("replay", folder.resolve("gone").toString(), "--aura", "1");
    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err().strip()).startsWith("pims replay: ").endsWith("gone: no such file");
  }

  private Outcome replay(String text, String... flags) throws IOException {
    Path file = Files.writeString(folder.resolve("trace.csv"), text);
    return Outcome.of(
        Stream.concat(Stream.of("replay", file.toString()), Stream.of(flags))
            .toArray(String[]::new));
  }
}
