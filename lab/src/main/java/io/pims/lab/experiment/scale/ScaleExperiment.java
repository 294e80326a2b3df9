package io.pims.lab.experiment.scale;

import io.pims.client.PimsException;
import io.pims.lab.cluster.TransportKind;
import io.pims.lab.experiment.HtmlReport;
import io.pims.lab.experiment.ResultFolder;
import io.pims.lab.failure.FailureException;
import io.pims.lab.load.LoadTarget;
import io.pims.lab.load.ServerProcesses;
import io.pims.lab.workload.MovementScript;
import io.pims.lab.workload.Placement;
import io.pims.lab.workload.RunPlan;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Makes runs one at a time, and adds a row for each to a result folder. */
public final class ScaleExperiment {
  public static final List<String> COLUMNS =
      ResultColumn.ALL.stream().map(ResultColumn::name).toList();
  private static final List<HtmlReport.Chart> CHARTS =
      List.of(
          chart("Throughput", "pums_received_per_s", "Updates received (per second)"),
          chart("Share dropped", "dropped_pct", "Positions dropped (%)"),
          chart("Median latency", "p50_ms", "Latency (ms)"),
          chart("Latency, 99th percentile", "p99_ms", "Latency (ms)"),
          chart("CPU per server", "cores_per_server", "CPU (cores)"),
          chart("Channel traffic per server", "records_per_server_s", "Records sent (per second)"));

  /**
   * How to start servers for a run.
   *
   * @param main the class whose {@code main} takes {@code serve}
   * @param db a registry for the servers to share, if any
   */
  public record ServerLaunch(
      Class<?> main,
      List<String> javaOptions,
      List<String> flags,
      @Nullable String db,
      OptionalInt firstPort) {}

  /** One run's cells, in the order of {@link #COLUMNS}, and what they mean in a few words. */
  public record RunResult(List<String> cells, String verdict) {}

  private final ResultFolder results;
  private final ScaleVerdict overall = new ScaleVerdict();

  /** {@code method} describes the runs in the report. */
  public ScaleExperiment(Path out, String method, Consumer<String> notes) {
    results = new ResultFolder(out, new HtmlReport("Scale", method, COLUMNS, CHARTS), notes);
  }

  public RunResult runOn(LoadTarget target, RunPlan plan, Consumer<String> progress) {
    return run(script(plan, progress), target, false, progress);
  }

  public RunResult runOnNewServers(
      ServerLaunch launch, TransportKind transport, RunPlan plan, Consumer<String> progress) {
    MovementScript script = script(plan, progress);
    boolean follow = launch.db() != null && plan.placement() == Placement.REGION;
    IntFunction<List<String>> flags =
        server -> {
          List<String> all = new ArrayList<>(launch.flags());
          if (launch.db() != null) {
            all.add("--db=" + launch.db());
          }
          if (follow) {
            all.add("--region=" + script.region(server));
          }
          return all;
        };
    progress.accept("starting the servers");
    try (ServerProcesses servers =
        ServerProcesses.start(
            launch.main(), plan.servers(), launch.javaOptions(), flags, launch.firstPort())) {
      try {
        return run(script, new LoadTarget(servers.addresses(), transport), follow, progress);
      } catch (FailureException e) {
        // A server's own last words explain more than the broken connection does.
        servers.requireAlive();
        throw e;
      }
    }
  }

  private static MovementScript script(RunPlan plan, Consumer<String> progress) {
    progress.accept("working out the movement");
    return new MovementScript(plan);
  }

  private RunResult run(
      MovementScript script, LoadTarget target, boolean follow, Consumer<String> progress) {
    try {
      Trial trial = new Trial(script, target, follow, progress);
      List<String> cells =
          ResultColumn.ALL.stream().map(column -> column.cell().apply(trial)).toList();
      overall.add(
          script.plan().servers(),
          script.plan().clients(),
          trial.holds(),
          trial.generatorFellBehind());
      results.add(cells, overall.text());
      return new RunResult(cells, verdict(trial));
    } catch (PimsException e) {
      throw new FailureException(String.valueOf(e.getMessage()), e);
    }
  }

  private static String verdict(Trial trial) {
    if (trial.generatorFellBehind()) {
      return "the generator fell behind, so this row doesn't show what the servers can do";
    }
    return trial.holds() ? "holds" : "does not hold";
  }

  private static HtmlReport.Chart chart(String title, String column, String label) {
    return new HtmlReport.Chart(
        title,
        new HtmlReport.Axis("servers", "Servers"),
        new HtmlReport.Axis("clients", "Clients in the cluster"),
        new HtmlReport.Axis(column, label),
        false);
  }
}
