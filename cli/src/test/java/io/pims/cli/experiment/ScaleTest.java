package io.pims.cli.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.cli.Outcome;
import io.pims.cli.cluster.SharedCluster;
import io.pims.lab.audit.Audit;
import io.pims.lab.audit.ViewLog;
import io.pims.lab.workload.MovementScript;
import io.pims.lab.workload.Placement;
import io.pims.lab.workload.RunPlan;
import io.pims.lab.workload.Workload;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Asserts nothing that a slow machine could spoil. Such a machine may rightly lose an overlap that
 * ends during a run, so {@code FleetTest} checks those in lock step.
 */
class ScaleTest {
  @RegisterExtension static final SharedCluster CLUSTER = new SharedCluster();

  @TempDir Path folder;

  @Test
  void startsItsOwnServersAndLeavesNoneBehind() throws IOException {
    long children = ProcessHandle.current().children().count();

    Outcome outcome =
        scale(
            "--servers 2 --clients 20 --placement region --seconds 2 --warm-up 1 --java-options=-XX:TieredStopAtLevel=1");

    Map<String, Double> row =
        onlyRow(outcome, new RunPlan(Workload.PAPER, 2, 20, Placement.REGION, 1, 2, 1));
    assertThat(row)
        .containsEntry("servers", 2.0)
        .containsEntry("clients", 20.0)
        .containsEntry("flood_records", 200.0 * 3 * 2);
    assertThat(row.get("needed_records")).isStrictlyBetween(0.0, 600.0);
    assertThat(row.get("channel_records")).isPositive();
    assertThat(row.get("server_cpu_s")).isPositive();
    assertThat(folder.resolve("results.csv")).content().isEqualTo(outcome.out());
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("Throughput", "Share dropped", "<td>2<td>20<td>")
        .contains("<strong>2 servers ", "Latency (ms)", "Clients in the cluster");
    assertThat(ProcessHandle.current().children().count()).isLessThanOrEqualTo(children);
  }

  @ParameterizedTest
  @CsvSource({"json, town", "corba, town", "corba, paper", "ws, town", "udp, town"})
  void loadsARunningCluster(String transport, String workload) {
    Outcome outcome =
        scale(
            "--connect "
                + CLUSTER.address(0)
                + " --clients 10 --seconds 2 --warm-up 0 --transport=%s --workload=%s"
                    .formatted(transport, workload));

    Workload played = Workload.valueOf(workload.toUpperCase(Locale.ROOT));
    Map<String, Double> row =
        onlyRow(outcome, new RunPlan(played, 2, 10, Placement.RANDOM, 0, 2, 1));
    assertThat(row).containsEntry("servers", 2.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--servers 0 | --servers must be from 1 to 64, got 0",
        "--servers 3 --clients 2 | --clients must be from 3 to",
        "--seconds 0 | --seconds must be from 1",
        "--serve-options=--tik=5ms | --serve-options: Unknown option: '--tik=5ms'",
        "--serve-options=--tick | --serve-options: Missing required parameter for option '--tick'",
        "--serve-options=--name=a | the experiment sets --port, --data, --name",
        "--servers 2 --port 65530 | --port must be from 1 to 65528",
        "--tls | --tls has no effect without --connect",
        "--connect 127.0.0.1:1 --servers 2 | can't go with --connect"
      })
  void refusesBadFlagsBeforeAnyWork(String flags, String complaint) {
    Outcome outcome = scale(flags);

    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err()).contains(complaint).doesNotContain("Run 1");
  }

  @Test
  void saysWhyAServerDidNotStart() {
    Outcome outcome = scale("--servers 1 --clients 1 --java-options=-Xmx1k");

    assertThat(outcome.exitCode()).isOne();
    assertThat(outcome.err()).contains("server 1 ended with status 1", "heap");
  }

  @Test
  void aBadSettingShowsTheServersMessageAndLeavesEarlierResults() throws IOException {
    Path earlier = Files.writeString(folder.resolve("results.csv"), "earlier");

    Outcome outcome = scale("--servers 1 --clients 1 --serve-options=--tick=soon");

    assertThat(outcome.exitCode()).isOne();
    assertThat(outcome.err()).contains("pims serve: ", "--tick", "soon");
    assertThat(earlier).hasContent("earlier");
  }

  @Test
  void aTakenPortIsNamedAndNoOtherIsTried() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Outcome outcome = scale("--servers 1 --clients 1 --port " + taken.getLocalPort());

      assertThat(outcome.exitCode()).isOne();
      assertThat(outcome.err()).contains("cannot listen on 127.0.0.1:" + taken.getLocalPort());
    }
  }

  private Outcome scale(String flags) {
    return Outcome.of(
        Stream.concat(
                Stream.of("experiment", "scale", "--out", folder.toString()),
                Stream.of(flags.split(" ")))
            .toArray(String[]::new));
  }

  private static Map<String, Double> onlyRow(Outcome outcome, RunPlan plan) {
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    List<String[]> lines = outcome.out().lines().map(line -> line.split(",", -1)).toList();
    assertThat(lines).hasSize(2);
    Map<String, Double> row = new HashMap<>();
    for (int i = 0; i < lines.get(0).length; i++) {
      if (!lines.get(1)[i].matches("true|false")) {
        row.put(lines.get(0)[i], Double.valueOf(lines.get(1)[i]));
      }
    }
    assertThat(row.get("p50_ms")).isPositive();
    MovementScript script = new MovementScript(plan);
    Audit expected = Audit.of(script, new ViewLog(plan), (client, step) -> plan.serverOf(client));
    assertThat(row)
        .containsEntry("overlaps", (double) expected.overlaps())
        .containsEntry("needed_records", (double) expected.neededRecords());

    assertThat(row.get("missed"))
        .isLessThanOrEqualTo((double) (expected.overlaps() - overlapsAtTheEnd(script)));
    return row;
  }

  /** A run ends with a barrier, so these must have been seen however slow the machine is. */
  private static long overlapsAtTheEnd(MovementScript script) {
    int objects = script.plan().objects();
    int last = script.plan().lastStep();
    return IntStream.range(0, objects)
        .mapToLong(
            a ->
                IntStream.range(0, objects)
                    .filter(b -> a != b && script.overlap(a, last, b, last))
                    .count())
        .sum();
  }
}
