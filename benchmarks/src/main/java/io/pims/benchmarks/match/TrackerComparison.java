package io.pims.benchmarks.match;

import io.pims.benchmarks.match.Contender.PairCounts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.RunnerException;

/** {@code scripts/bench match}: every contender on every scene, once their counts agree. */
public final class TrackerComparison {
  private static final String BULLET = "bullet";
  private static final int STEPS_COMPARED = 4;

  private TrackerComparison() {}

  /** Takes the Bullet harness, then any names of scenes and matchers. */
  public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
    List<String> names = List.of(args).subList(1, args.length);
    List<String> scenes = Arrays.stream(MatchScene.values()).map(MatchScene::label).toList();
    List<String> matchers = Stream.concat(Contender.NAMES.stream(), Stream.of(BULLET)).toList();
    for (String name : names) {
      if (!scenes.contains(name) && !matchers.contains(name)) {
        System.err.println("bench: '" + name + "' is not one of " + scenes + " or " + matchers);
        System.exit(2);
      }
    }
    System.out.println("scene,matcher,ns_per_move,pairs");
    for (MatchScene scene : MatchScene.values()) {
      if (chosen(scenes, names).contains(scene.label())) {
        race(scene, chosen(matchers, names), Path.of(args[0]));
      }
    }
  }

  private static List<String> chosen(List<String> all, List<String> names) {
    List<String> named = all.stream().filter(names::contains).toList();
    return named.isEmpty() ? all : named;
  }

  private static void race(MatchScene scene, List<String> matchers, Path bulletProgram)
      throws IOException, InterruptedException, RunnerException {
    Recording recording = scene.record(scene.usualSize);
    Path file = recording.save();
    List<Bullet> bullets =
        Bullet.MODES.stream().map(mode -> new Bullet(bulletProgram, file, mode)).toList();
    List<PairCounts> expected = countsByStep(new RebuiltGrid(recording));
    List<String> fitting = new ArrayList<>(matchers);
    for (String matcher : matchers) {
      System.err.println(scene.label() + ": counting the pairs of " + matcher);
      if (matcher.equals(BULLET)) {
        for (Bullet bullet : bullets) {
          compare(matcher, bullet.countsByStep(STEPS_COMPARED), expected);
        }
        continue;
      }
      try {
        compare(matcher, countsByStep(Contender.named(matcher, recording)), expected);
      } catch (IllegalArgumentException tooLarge) {
        System.err.println(
            scene.label() + ": leaving out " + matcher + ": " + tooLarge.getMessage());
        fitting.remove(matcher);
      }
    }
    for (String matcher : fitting) {
      double nanos =
          matcher.equals(BULLET)
              ? fastest(bullets)
              : StepBenchmark.nanosPerStep(matcher, file) / recording.movesPerStep();
      long pairs = expected.get(STEPS_COMPARED - 1).pairs();
      System.out.printf(Locale.ROOT, "%s,%s,%.1f,%d%n", scene.label(), matcher, nanos, pairs);
    }
  }

  static List<PairCounts> countsByStep(Contender contender) {
    List<PairCounts> countsByStep = new ArrayList<>();
    while (countsByStep.size() < STEPS_COMPARED) {
      contender.step();
      countsByStep.add(contender.counts());
    }
    return countsByStep;
  }

  static void compare(String matcher, List<PairCounts> countsByStep, List<PairCounts> expected) {
    if (!countsByStep.equals(expected)) {
      throw new IllegalStateException(
          matcher + " counted " + countsByStep + ", but the grid " + expected);
    }
  }

  private static double fastest(List<Bullet> bullets) throws IOException, InterruptedException {
    double fastest = Double.POSITIVE_INFINITY;
    for (Bullet bullet : bullets) {
      double nanos = bullet.nanosPerMove();
      System.err.printf(Locale.ROOT, "bullet, %s: %.1f ns a move%n", bullet.mode(), nanos);
      fastest = Math.min(fastest, nanos);
    }
    return fastest;
  }
}
