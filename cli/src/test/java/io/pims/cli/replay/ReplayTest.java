package io.pims.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.cli.Outcome;
import io.pims.cli.cluster.SharedCluster;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.Vector;
import io.pims.lab.cluster.LocalCluster;
import io.pims.lab.cluster.TransportKind;
import io.pims.server.ChannelKind;
import io.pims.server.net.HostAndPort;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayTest {
  @RegisterExtension static final SharedCluster CLUSTER = new SharedCluster();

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
          --aura 1 --pace 0 | --pace must be more than 0
          --aura 1 --fps 25 | --fps has no effect without --pace
          --aura 1 --pace 1 --fps -1 | --fps must be more than 0
          --aura 1 --encoding klingon | expected a name such as windows-1252
          --aura 1 --connect nowhere | expected HOST:PORT
          --aura 1 --connect 127.0.0.1:1 --servers 2 | --connect starts no servers
          --aura 1 --connect 127.0.0.1:1 --port 9000 | --connect starts no servers
          --aura 1 --port 65530 | --port must be from 1 to 65524, got 65530
          --aura 1 --transport pigeon | --transport
          --aura 1 | line 2, column 4 (y): must be a number
          """)
  void wrongInputEndsWithItsCauseAndNoResult(String flags, String message) throws IOException {
    Outcome outcome = replay("id,time,x,y\na,1,2,north\n", flags.split(" ", -1));
    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains(message).doesNotContain("Exception", "\tat ");
  }

  /** "mast" reaches "=near" only while its aura is 9; "small" has the flag's aura throughout. */
  @Test
  void aurasComeFromTheFileAndMayChangeInARunningCluster() throws IOException {
    String rows =
        """
   id,time,x,y,aura,maxSpeed,type
   mast,0,0,0,2,0,tower
   =near,0,10,0,1,,
   small,0,0,2.5,,,
   mast,1,0,0,9,,
   mast,2,0,0,,3,
   mast,3,0,0,1.5,,
   mast,4,0,0,1.4,,
   =near,4,10,0,,,
   small,4,0,2.5,,,
   """;
    try (PimsClient stranger = PimsClient.connect(CLUSTER.url(0, TransportKind.JSON))) {
      stranger.register(NewObject.of(Vector.of(0, 0), 1).withWorld("masts"));
      assertThat(connected(rows, "--aura=1", "--world=masts").out())
          .isEqualTo("a,b,first,last\nmast,small,0,3\n'=near,mast,1,2\n");
    }
  }

  /** "a" passes 20 from "b" while that has its first aura, and "z" once it has shrunk. */
  @Test
  void sweptPathsMeetEachObjectsOwnAura() throws IOException {
    String rows =
        """
   id,time,x,y,aura
   a,0,-50,20,1
   b,0,0,0,19
   z,0,-50,-20,1
   a,1,50,20,
   b,1,0,0,18
   z,1,50,-20,
   """;
    assertThat(connected(rows, "--swept").out()).isEqualTo("a,b,first,last\na,b,1,1\n");
  }

  @Test
  void aPaceTakesRealTimeAndCountsMisses() throws IOException {
    long start = System.nanoTime();
    Outcome outcome =
        connected(
            "id,frame,x,y\na,0,0,0\nb,0,9,0\nb,10,1,0\na,20,0,0\nb,20,1,0\n",
            "--aura=1",
            "--pace=2",
            "--fps=10");
    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofSeconds(1));
    assertThat(outcome.out()).matches("a,b,first,last\na,b,[12]0,20\n");
    assertThat(outcome.err())
        .contains(
            "This takes 1.0 s. Watch it at http://127.0.0.1:",
            "/#world=replay-",
            "Missed: 0 of 1 overlaps");
  }

  @Test
  void aTakenPortIsNamedAndNoOtherIsTried() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Outcome outcome =
          replay(
              "id,time,x,y\na,0,0,0\n",
              "--aura=1",
              "--servers=1",
              "--port=" + taken.getLocalPort());
      assertThat(outcome.exitCode()).isOne();
      assertThat(outcome.err()).contains("cannot listen on 127.0.0.1:" + taken.getLocalPort());
    }
  }

  @Test
  void serversOfTwoClustersAreRefused() throws IOException {
    try (LocalCluster other = LocalCluster.start(1, ChannelKind.JMS)) {
      String both = CLUSTER.address(0) + "," + HostAndPort.format(other.addresses().get(0));
      Outcome outcome = replay("id,time,x,y\na,0,0,0\n", "--aura=1", "--connect", both);
      assertThat(outcome.exitCode()).isEqualTo(1);
      assertThat(outcome.err()).contains("does not reach all of the other servers");
    }
  }

  @Test
  void onlyATerminalGetsAProgressBar() {
    StringWriter err = new StringWriter();
    FrameProgress.over(3, new PrintWriter(err), frame -> {});
    assertThat(err).hasToString("");
    System.setProperty(FrameProgress.TERMINAL_PROPERTY, "true");
    try {
      FrameProgress.over(3, new PrintWriter(err), frame -> {});
    } finally {
      System.clearProperty(FrameProgress.TERMINAL_PROPERTY);
    }
    assertThat(err.toString()).contains("100%", "3/3");
  }

  @Test
  void aMissingFileIsWrongInput() {
    Outcome outcome = Outcome.of("replay", folder.resolve("gone").toString(), "--aura", "1");
    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err().strip()).startsWith("pims replay: ").endsWith("gone: no such file");
  }

  private Outcome connected(String text, String... flags) throws IOException {
    String servers = "--connect=" + CLUSTER.address(0) + "," + CLUSTER.address(1);
    return replay(text, Stream.concat(Stream.of(servers), Stream.of(flags)).toArray(String[]::new));
  }

  private Outcome replay(String text, String... flags) throws IOException {
    Path file = Files.writeString(folder.resolve("trace.csv"), text);
    return Outcome.of(
        Stream.concat(Stream.of("replay", file.toString()), Stream.of(flags))
            .toArray(String[]::new));
  }
}
