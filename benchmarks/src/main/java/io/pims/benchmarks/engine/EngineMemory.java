package io.pims.benchmarks.engine;

import io.pims.engine.Body;
import io.pims.engine.Engine;
import io.pims.engine.LeaveReason;
import io.pims.engine.ViewListener;
import io.pims.model.Pacing;
import io.pims.model.Profile;
import io.pims.model.Situation;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;

/**
 * {@code scripts/bench engine-memory}: the live heap for each object and each pair in view, and the
 * time to remove an object. Each scene is built twice, first so spread out that nothing meets.
 */
public final class EngineMemory {
  private static final double AURA = 10;
  private static final Profile PLAIN = Profile.ofAura(AURA);
  private static final Pacing A3 =
      new Pacing(Pacing.Policy.A3, 2 * AURA, AURA, 180, Duration.ofMillis(250));

  /** {@code seen} is about how many others an object sees. */
  private record Scene(
      String name, int objects, int objectsPerClient, int seen, IntFunction<Profile> profiles) {}

  private record Cost(long bytes, int pairs, long removalNanos) {}

  private static final List<Scene> SCENES =
      List.of(
          new Scene("sparse", 60_000, 10, 15, i -> PLAIN),
          new Scene("town", 20_000, 1, 40, i -> PLAIN),
          new Scene("town-paced", 20_000, 1, 40, i -> PLAIN.withPacing(A3)),
          new Scene("crowd", 3000, 1, 1000, i -> PLAIN),
          new Scene("one-client-5k", 5000, 5000, 15, i -> PLAIN),
          new Scene("one-client-50k", 50_000, 50_000, 15, i -> PLAIN),
          new Scene("own-worlds", 20_000, 10, 0, i -> PLAIN.withWorld("w" + i)),
          new Scene("own-kinds", 5000, 10, 0, EngineMemory::withOwnKinds));

  private EngineMemory() {}

  public static void main(String[] args) {
    System.out.println("scene,objects,pairs,bytes_per_object,bytes_per_pair,ns_per_removal");
    for (Scene scene : SCENES) {
      Cost apart = build(scene, 1e9);
      double side = 2 * AURA * Math.sqrt(Math.PI * scene.objects() / Math.max(1, scene.seen()));
      Cost together = scene.seen() == 0 ? apart : build(scene, side);
      System.out.printf(
          Locale.ROOT,
          "%s,%d,%d,%d,%.1f,%d%n",
          scene.name(),
          scene.objects(),
          together.pairs(),
          apart.bytes() / scene.objects(),
          (together.bytes() - apart.bytes()) / Math.max(1.0, together.pairs()),
          together.removalNanos() / scene.objects());
    }
  }

  private static Cost build(Scene scene, double side) {
    long before = liveBytes();
    Engine engine = Engine.alone();
    Random random = new Random(1);
    List<Body> bodies = new ArrayList<>();
    while (bodies.size() < scene.objects()) {
      var client = engine.viewer(new Deaf());
      for (int i = 0; i < scene.objectsPerClient(); i++) {
        Situation at = Situation.at(random.nextDouble(side), random.nextDouble(side), 0);
        Profile profile = scene.profiles().apply(bodies.size());
        bodies.add(engine.add(client, "o" + bodies.size(), 1, profile, at));
      }
    }
    // The lists of the first tick's changes shrink back over the next ones.
    for (int tick = 0; tick < 3; tick++) {
      engine.tick(tick);
    }
    long bytes = liveBytes() - before;
    int pairs = engine.pairsInView();
    long start = System.nanoTime();
    bodies.forEach(engine::remove);
    engine.tick(3);
    return new Cost(bytes, pairs, System.nanoTime() - start);
  }

  private static Profile withOwnKinds(int object) {
    Map<String, Double> kinds = new HashMap<>();
    for (int kind = 0; kind < 16; kind++) {
      kinds.put("k" + object + "-" + kind, 1.0);
    }
    return Profile.withoutAura().withEmits(kinds);
  }

  private static long liveBytes() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static final class Deaf implements ViewListener {
    @Override
    public void entered(Body observer, Body seen) {}

    @Override
    public void left(Body observer, Body seen, LeaveReason reason) {}
  }
}
