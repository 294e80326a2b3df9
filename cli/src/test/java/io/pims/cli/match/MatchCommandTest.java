package io.pims.cli.match;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.cli.Outcome;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MatchCommandTest {
  private static final String REGIONS =
      """
      region,role,lo1,hi1,lo2,hi2
      tank,publisher,0,10,0,10
      tank,publisher,5,15,0,10
      "mine, buried",publisher,20,20,3,3
      radar,subscriber,8,20,,
      scout,subscriber,20,30,0,5
      far,subscriber,,-1,,
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void printsEachPairOnceInTheOrderOfTheFile(Algorithm algorithm) throws IOException {
    assertThat(match(REGIONS, "--algorithm", algorithm.toString()).out())
        .isEqualTo(
            "publisher,subscriber\ntank,radar\n\"mine, buried\",radar\n\"mine, buried\",scout\n");
    assertThat(match(REGIONS, "--algorithm", algorithm.toString(), "--half-open").out())
        .isEqualTo("publisher,subscriber\ntank,radar\n\"mine, buried\",scout\n");
  }

  @Test
  void readsColumnsInAnyOrderAndSpelledOutInfinities() throws IOException {
    Outcome outcome =
        match("Hi1;note;Role;lo1;Region\ninf;x;Publisher;1,5;a\n1,5;;SUBSCRIBER;-Inf;b\n");
    assertThat(outcome.out()).isEqualTo("publisher,subscriber\na,b\n");
  }

  @Test
  void takesTheEncodingAndDecimalMarkThatAFileLeavesOpen() throws IOException {
    String content =
        "region;role;lo1;hi1\nZürich;publisher;1.200;\nb;subscriber;;2\nc;subscriber;;1200\n";
    String file =
        Files.writeString(folder.resolve("old.csv"), content, StandardCharsets.ISO_8859_1)
            .toString();
    refused(Outcome.of("match", file), "--encoding");
    assertThat(Outcome.of("match", file, "--encoding", "windows-1252", "--decimal", "comma").out())
        .isEqualTo("publisher,subscriber\nZürich,c\n");
  }

  @Test
  void anAccentMakesOneRegionHoweverItIsStoredAndALikelySlipIsPointedOut() throws IOException {
    Outcome outcome =
        match(
            "region,role,lo1,hi1\ncafé,publisher,0,1\ncafe\u0301,publisher,0,1\nb,subscriber,1,2\nB,subscriber,5,6\n");
    assertThat(outcome.out()).isEqualTo("publisher,subscriber\ncafé,b\n");
    assertThat(outcome.err())
        .contains("line 5, column 1 (region): is taken as different from \"b\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {",,m,m", "name,text,(m),(m)", "-,-,-,-"})
  void aRowOfUnitsBelowTheHeaderIsPassedOver(String units) throws IOException {
    Outcome outcome =
        match("region,role,lo1,hi1\n" + units + "\na,publisher,0,1\nb,subscriber,1,2\n");

    assertThat(outcome.out()).isEqualTo("publisher,subscriber\na,b\n");
    assertThat(outcome.err()).contains("Passing over line 2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"a,publsher,,", "a,publsher,-inf,inf", "a,publsher,0,x", "a,publisher,m,m"})
  void aFaultyFirstRowIsNotTakenForUnits(String row) throws IOException {
    refused(match("region,role,lo1,hi1\n" + row + "\n"), "line 2, column");
  }

  @Test
  void aFileWithNoRowsHasNoPairs() throws IOException {
    assertThat(match("region,role,lo1,hi1\n").out()).isEqualTo("publisher,subscriber\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          b,reader,0,1        | line 3, column 2 (role): must be publisher or subscriber, got "reader"
          b,subscriber,x,1    | line 3, column 3 (lo1): must be a number, got "x"
          b,subscriber,NaN,1  | line 3, column 3 (lo1): must be a number, got "NaN"
          b,subscriber,inf,   | line 3, column 3 (lo1): must be a number, got "inf"
          b,subscriber,2,1    | line 3, column 4 (hi1): must be at least the lower bound 2, got "1"
          b,subscriber,2      | line 3, column 4 (hi1): must be there
          ,subscriber,0,1     | line 3, column 1 (region): must name a region
          b,subscriber,0,1,2  | line 3: has 5 cells but the header has 4
          """)
  void aBadRowIsNamedByLineAndColumn(String row, String message) throws IOException {
    refused(match("region,role,lo1,hi1\na,publisher,0,1\n" + row + "\n"), message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a,publisher,0,1              | needs the header region,role,lo1,hi1
          region,role                  | has no column lo1
          name,role,lo1,hi1            | has no column region
          region,role,lo1,hi1,lo2      | has no column hi2
          region,role,lo1,hi1,lo3,hi3  | column 5 (lo3): must be numbered in sequence
          region,role,lo1,hi1,lo1      | column 5 (lo1): must not repeat
          """)
  void aBadHeaderIsExplained(String header, String message) throws IOException {
    refused(match(header + "\n"), message);
  }

  @Test
  void anUnknownAlgorithmListsTheKnownOnes() throws IOException {
    refused(
        match(REGIONS, "--algorithm", "fast"),
        "[tiled-clt, clt, recursive-sort, sort, grid, brute], got 'fast'");
  }

  @Test
  void aFlatTableThatWontFitNamesTheTiledOne() throws IOException {
    String bounds =
        IntStream.rangeClosed(1, 256)
            .mapToObj(axis -> ",lo" + axis + ",hi" + axis)
            .collect(Collectors.joining());
    String file =
        "region,role"
            + bounds
            + "\na,publisher"
            + ",0".repeat(512)
            + "\nb,subscriber"
            + ",0".repeat(512);
    refused(match(file, "--algorithm", "clt"), "--algorithm tiled-clt");
    assertThat(match(file).out()).endsWith("a,b\n");
  }

  @Test
  void warnsOfAWholeNumberThatIsRounded() throws IOException {
    Outcome outcome = match("region,role,lo1,hi1\na,publisher,9007199254740992,9007199254740993\n");
    assertThat(outcome.exitCode()).isZero();
    assertThat(outcome.err())
        .contains("column 4 (hi1): is read as the nearest double, 9007199254740992");
  }

  private Outcome match(String content, String... options) throws IOException {
    Path file = Files.writeString(folder.resolve("regions.csv"), content);
    return Outcome.of(
        Stream.concat(Stream.of("match", file.toString()), Stream.of(options))
            .toArray(String[]::new));
  }

  private static void refused(Outcome outcome, String message) {
    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err()).contains(message);
    assertThat(outcome.out()).isEmpty();
  }
}
