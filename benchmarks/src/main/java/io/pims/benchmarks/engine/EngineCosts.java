package io.pims.benchmarks.engine;

import io.pims.lab.audit.Audit;
import io.pims.lab.audit.ViewLog;
import io.pims.lab.workload.MovementScript;
import io.pims.lab.workload.Placement;
import io.pims.lab.workload.RunPlan;
import io.pims.lab.workload.Workload;
import io.pims.model.Profile;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * {@code scripts/bench engine}: what the engines spend, without sockets or brokers, and how much
 * they tell each other.
 */
public final class EngineCosts {
  private static final int WARM_UP_SECONDS = 10;
  private static final int SECONDS = 10;

  /** In a scene with a wide kind, one object in this many has that kind. */
  private static final int RARITY = 1000;

  private record EngineScene(
      String name, int servers, int clients, Placement placement, Map<String, Double> wideKind) {
    Profile profile(MovementScript script, int object) {
      Profile plain = Profile.ofAura(script.aura(object)).withMaxSpeed(script.speed(object));
      return object % RARITY == 0 ? plain.withEmits(wideKind).withSenses(wideKind) : plain;
    }
  }

  private static final List<EngineScene> SCENES =
      List.of(
          new EngineScene("plain", 1, 6000, Placement.RANDOM, Map.of()),
          new EngineScene("team", 1, 6000, Placement.RANDOM, Map.of("team", 1e9)),
          new EngineScene("radio", 1, 6000, Placement.RANDOM, Map.of("radio", 1000.0)),
          new EngineScene("random-3", 3, 600, Placement.RANDOM, Map.of()),
          new EngineScene("random-10", 10, 600, Placement.RANDOM, Map.of()),
          new EngineScene("region-10", 10, 600, Placement.REGION, Map.of()),
          new EngineScene("large", 10, 6000, Placement.REGION, Map.of()),
          new EngineScene("large-team", 10, 6000, Placement.REGION, Map.of("team", 1e9)),
          new EngineScene("large-radio", 10, 6000, Placement.REGION, Map.of("radio", 1000.0)));

  private EngineCosts() {}

  /** The arguments name the scenes to play; none means all. */
  public static void main(String[] args) {
    List<String> names = SCENES.stream().map(EngineScene::name).toList();
    if (!names.containsAll(List.of(args))) {
      System.err.println("bench: the scenes are " + String.join(", ", names));
      System.exit(2);
    }
    System.out.println(
        "scene,servers,clients,cpu_ns_per_move,updates_per_move,enters_per_move,records_per_needed,records_per_flood,admin_pct,bytes_per_record");
    for (String name : args.length == 0 ? names : List.of(args)) {
      System.out.println(play(SCENES.get(names.indexOf(name))));
    }
  }

  private static String play(EngineScene scene) {
    RunPlan plan =
        new RunPlan(
            Workload.PAPER,
            scene.servers(),
            scene.clients(),
            scene.placement(),
            WARM_UP_SECONDS,
            SECONDS,
            1);
    MovementScript script = new MovementScript(plan);
    InMemoryRun run = new InMemoryRun(script, object -> scene.profile(script, object));
    run.playThrough(plan.firstMeasuredStep() - 1);
    InMemoryRun.Totals before = run.totals();
    run.playThrough(plan.lastMeasuredStep());
    InMemoryRun.Totals spent = run.totals().since(before);
    double moves = (double) plan.measuredMoves();
    String costs =
        String.format(
            Locale.ROOT,
            "%s,%d,%d,%.0f,%.1f,%.2f",
            scene.name(),
            plan.servers(),
            plan.clients(),
            spent.cpuNanos() / moves,
            spent.updates() / moves,
            spent.enters() / moves);
    if (plan.servers() == 1) {
      return costs + ",,,,";
    }
    double records = (double) spent.records();
    long needed =
        Audit.of(script, new ViewLog(plan), (client, step) -> plan.serverOf(client))
            .neededRecords();
    return String.format(
        Locale.ROOT,
        "%s,%.3f,%.3f,%.1f,%.1f",
        costs,
        records / needed,
        records / moves / (plan.servers() - 1),
        100 * spent.adminRecords() / records,
        spent.bytes() / records);
  }
}
