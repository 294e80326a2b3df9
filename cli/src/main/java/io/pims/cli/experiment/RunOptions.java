package io.pims.cli.experiment;

import io.pims.lab.audit.Audit;
import io.pims.lab.failure.WrongInputException;
import io.pims.lab.workload.Placement;
import io.pims.lab.workload.RunPlan;
import io.pims.lab.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which runs to make. */
final class RunOptions {
  private static final int MAX_CLIENTS = 1_000_000;
  private static final int MAX_SECONDS = 3600;

  @Option(
      names = "--servers",
      split = ",",
      paramLabel = "N",
      description = "Sizes of cluster to start. Default: 1,2,4,6,8,10.")
  private @Nullable List<Integer> servers;

  @Option(
      names = "--clients",
      split = ",",
      paramLabel = "N",
      description = "In the whole cluster. Default: 500,1000,2000,4000,6000.")
  private List<Integer> clients = List.of(500, 1000, 2000, 4000, 6000);

  @Option(names = "--seconds", paramLabel = "N", description = "Measured in each run. Default: 30.")
  private int seconds = 30;

  @Option(
      names = "--warm-up",
      paramLabel = "N",
      description = "Seconds of load before those. Default: 15.")
  private int warmUpSeconds = 15;

  @Option(names = "--workload", paramLabel = "NAME", description = "paper or town. Default: paper.")
  private Workload workload = Workload.PAPER;

  @Option(
      names = "--placement",
      paramLabel = "NAME",
      description = "Of objects on servers: random or region. Default: random.")
  private Placement placement = Placement.RANDOM;

  @Option(names = "--seed", paramLabel = "N", description = "For the movement. Default: 1.")
  private long seed = 1;

  List<RunPlan> plansForOwnServers() {
    return plans(Objects.requireNonNullElse(servers, List.of(1, 2, 4, 6, 8, 10)));
  }

  List<RunPlan> plans(List<Integer> sizes) {
    require("--seconds", seconds, 1, MAX_SECONDS);
    require("--warm-up", warmUpSeconds, 0, MAX_SECONDS);
    if (sizes.isEmpty() || clients.isEmpty()) {
      throw new WrongInputException("--servers and --clients must each give a number");
    }
    List<RunPlan> plans = new ArrayList<>();
    for (int size : new TreeSet<>(sizes)) {
      require("--servers", size, 1, Audit.MAX_SERVERS);
      for (int count : new TreeSet<>(clients)) {
        require("--clients", count, size, MAX_CLIENTS);
        plans.add(new RunPlan(workload, size, count, placement, warmUpSeconds, seconds, seed));
      }
    }
    return plans;
  }

  String describe() {
    return "The %s workload with %s placement (seed %d), measured for %d s after %d s of warm-up."
        .formatted(
            workload.name().toLowerCase(Locale.ROOT),
            placement.name().toLowerCase(Locale.ROOT),
            seed,
            seconds,
            warmUpSeconds);
  }

  private static void require(String flag, int value, int least, int most) {
    if (value < least || value > most) {
      throw new WrongInputException(
          "%s must be from %d to %d, got %d".formatted(flag, least, most, value));
    }
  }
}
