package io.pims.lab.experiment.relevance;

import io.pims.engine.Body;
import io.pims.engine.Engine;
import io.pims.engine.Viewer;
import io.pims.model.Pacing;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.Vector;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToLongFunction;

/** One game under one policy. With the same seed, the avatars walk alike under every policy. */
final class RelevanceGame {
  /** The paper measures one client; the mean of a few steadies the figures. */
  static final int PLAYERS = 4;

  private static final int TICKS_PER_SECOND = 40;
  private static final double VIEW_DISTANCE = 120;
  private static final double CRITICAL_DISTANCE = 40;
  private static final double VIEW_ANGLE_DEGREES = 180;
  private static final Duration NORMAL_INTERVAL = Duration.ofMillis(250);

  /** Bytes a second to one player. */
  record Bandwidth(double average, double peak) {}

  private final Engine engine = Engine.alone();
  private final List<Avatar> avatars = new ArrayList<>();
  private final List<Body> bodies = new ArrayList<>();
  private final Map<BandwidthMeter, Viewer> players = new LinkedHashMap<>();

  RelevanceGame(Pacing.Policy policy, int avatarCount, long seed) {
    Profile watched = Profile.withoutAura().withEmits(Map.of("presence", 0.0));
    Profile watching =
        watched
            .withSenses(Map.of("presence", 2 * Avatar.SIDE))
            .withPacing(
                new Pacing(
                    policy, VIEW_DISTANCE, CRITICAL_DISTANCE, VIEW_ANGLE_DEGREES, NORMAL_INTERVAL));
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < avatarCount; i++) {
      Avatar avatar = new Avatar(random.split());
      BandwidthMeter player = new BandwidthMeter();
      Viewer viewer = engine.viewer(player);
      if (i < PLAYERS) {
        players.put(player, viewer);
      }
      avatars.add(avatar);
      bodies.add(
          engine.add(
              viewer,
              "a" + i,
              1,
              i < PLAYERS ? watching : watched,
              Situation.at(avatar.x, avatar.y, 0)));
    }
  }

  Bandwidth play(int seconds) {
    for (long tick = 1; tick <= (long) seconds * TICKS_PER_SECOND; tick++) {
      walk();
      engine.tick(tick * 1_000_000_000 / TICKS_PER_SECOND);
      players.forEach((player, viewer) -> viewer.takeUpdates(player));
      if (tick % TICKS_PER_SECOND == 0) {
        players.keySet().forEach(BandwidthMeter::endSecond);
      }
    }
    return new Bandwidth(
        mean(BandwidthMeter::totalBytes) / seconds, mean(BandwidthMeter::mostBytesInASecond));
  }

  private void walk() {
    for (int i = 0; i < avatars.size(); i++) {
      Avatar avatar = avatars.get(i);
      if (avatar.advance(1.0 / TICKS_PER_SECOND)) {
        engine.setHeading(bodies.get(i), new Vector(avatar.headingX, avatar.headingY, 0));
      }
      engine.move(bodies.get(i), avatar.x, avatar.y, 0);
    }
  }

  private double mean(ToLongFunction<BandwidthMeter> figure) {
    return players.keySet().stream().mapToLong(figure).average().orElseThrow();
  }
}
