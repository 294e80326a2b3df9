package io.pims.predict;

import io.pims.model.Influence;
import io.pims.model.Profile;
import io.pims.model.Vector;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Decides, for one peer, which of our objects it must hear of and when.
 *
 * <p>An object is <em>live</em> (every move goes out as a PUM) from a lead time before any of the
 * peer's objects could sense it. Otherwise it is <em>dormant</em>, and looked at again when its
 * smallest AUBV runs out. Then it goes live, or an APUM shrinks its ball and buys more time. With
 * no PAI overlapping its own, that takes longer than {@code ft}, and the admin channel comes first.
 *
 * <p>Not final: the simulation test disables parts of it to show that they are needed.
 */
public class Predictor {
  private final Timing timing;
  private final PeerClock clock;
  private final Timeline ours = new Timeline();
  private final Timeline theirs = new Timeline();
  private final Map<Zone.Key, Zone> zones = new HashMap<>();
  private final DueSchedule schedule = new DueSchedule();
  private final BallProbe probe = new BallProbe();
  private final Consumer<Ball> hasten = this::hasten;
  private double lowestPlannedOffset = Double.POSITIVE_INFINITY;
  private double lead;

  public Predictor(Timing timing, PeerClock clock) {
    this.timing = timing;
    this.clock = clock;
    theirs.now = Double.NEGATIVE_INFINITY;
  }

  /** Call before anything else whenever time has passed. */
  public void advance(double now) {
    ours.now = now;
    ours.heardAt = now;
    theirs.now = Math.max(theirs.now, now + clock.offset());
    lead = clock.roundTrip() + 2 * timing.tick();
    lowestPlannedOffset = Math.min(lowestPlannedOffset, clock.offset());
    if (clock.offset() - lowestPlannedOffset > timing.tick()) {
      // The peer's balls are older than every plan assumed, by more than the lead absorbs.
      lowestPlannedOffset = clock.offset();
      schedule.makeAllDue(now);
    }
  }

  /** The records that follow left the peer at {@code sentAt}, by its clock. */
  public void hearing(double sentAt) {
    theirs.heardAt = sentAt;
    theirs.now = Math.max(theirs.now, sentAt);
  }

  /** Starts to follow one of the peer's objects, live. */
  public Forecast follow(Profile profile, PositionSample sample) {
    Forecast forecast = new Forecast(theirs);
    for (Influence influence : profile.influences()) {
      double senses = influence.senses() + profile.margin();
      if (influence.isSensed()) {
        addBall(forecast, profile, influence, senses, zone -> zone.sensorsToAddTo(theirs));
      }
      if (influence.emits() > senses) {
        addBall(
            forecast, profile, influence, influence.emits(), zone -> zone.beaconsToAddTo(theirs));
      }
    }
    forecast.speed = profile.maxSpeed();
    forecast.set(sample, true);
    replan(forecast);
    return forecast;
  }

  /** Takes a new report of one of the peer's objects. */
  public void heard(Forecast forecast, PositionSample sample, boolean live) {
    forecast.set(sample, live);
    if (sample.surprise) {
      replan(forecast);
    }
  }

  /** Records that the peer is being told of a new or changed object of ours, live. */
  public Promise promise(Mover mover, int handle, PositionSample sample) {
    Promise promise = new Promise(ours, mover, handle);
    for (Influence influence : mover.profile().influences()) {
      if (influence.isEmitted()) {
        addBall(
            promise,
            mover.profile(),
            influence,
            influence.emits(),
            zone -> zone.dormantEmittersToAddTo(ours));
      }
    }
    promise.speed = mover.profile().maxSpeed();
    promise.set(sample, true);
    return promise;
  }

  /** Drops a forecast or a promise. */
  public void forget(Forecast forecast) {
    if (forecast instanceof Promise promise) {
      schedule.remove(promise);
    }
    for (Ball ball : forecast.balls) {
      ball.tree.remove(ball);
      if (--ball.zone.users == 0) {
        zones.remove(ball.zone.key);
      }
    }
  }

  /** Whether the peer must be told that the object has just moved. */
  public boolean mustReportMove(Promise promise) {
    return promise.isLive() || promise.room() < 0;
  }

  /** The next object whose time has run out. It must be passed to {@link #report}. */
  public @Nullable Promise nextDue() {
    for (Promise promise; (promise = schedule.firstDue(ours.now)) != null; ) {
      double due =
          ours.now
              + smallestAubv(promise, promise.x, promise.y, promise.z, promise.radiusNow(), lead)
              - lead;
      if (due <= ours.now) {
        return promise;
      }
      // The peer has shrunk its own ball since this was planned.
      schedule.put(promise, due);
      for (Ball ball : promise.balls) {
        ball.tree.postponed(ball);
      }
    }
    return null;
  }

  /** Whether any of the peer's objects may be in range of an event that the object sends now. */
  public boolean mayHear(Mover sender, String kind) {
    for (Influence influence : sender.profile().influences()) {
      Zone zone =
          influence.kind().equals(kind) && influence.isEmitted()
              ? zones.get(new Zone.Key(sender.profile().world(), kind))
              : null;
      if (zone != null) {
        probe.aim(
            sender.x(), sender.y(), sender.z(), influence.emits() + corner(sender.profile()), 0);
        return touches(zone.sensors);
      }
    }
    return false;
  }

  /** Whether an object that swept through this box may have seen, or been seen by, the peer's. */
  public boolean mayPass(Profile profile, double[] lo, double[] hi) {
    double sweep = Math.hypot(hi[0] - lo[0], Math.hypot(hi[1] - lo[1], hi[2] - lo[2])) / 2;
    for (Influence influence : profile.influences()) {
      Zone zone = zones.get(new Zone.Key(profile.world(), influence.kind()));
      if (zone != null) {
        double reach = sweep + corner(profile) + Math.max(influence.emits(), influence.senses());
        probe.aim((lo[0] + hi[0]) / 2, (lo[1] + hi[1]) / 2, (lo[2] + hi[2]) / 2, reach, 0);
        if (touches(zone.sensors) || (influence.isSensed() && touches(zone.beacons))) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Fills in what to tell the peer now; {@link Promise#isLive} then says PUM or APUM.
   *
   * @param needed whether the peer is known to need the exact position
   */
  public void report(Promise promise, PositionSample sample, boolean needed) {
    Cadence cadence = promise.mover.cadence();
    fit(promise, sample.of(promise.mover, ours.now));
    // Going dormant pays only if it saves a move, and a still object costs nothing live.
    double worthWaiting = lead + cadence.interval();
    double aubv =
        needed || cadence.isStill(ours.now)
            ? 0
            : smallestAubv(promise, sample.x, sample.y, sample.z, sample.radius, worthWaiting);
    unschedule(promise);
    promise.set(sample, aubv <= worthWaiting);
    if (!promise.isLive()) {
      schedule(promise, ours.now + aubv - lead);
    }
  }

  /** Fits a report that goes to every peer inside what this one was promised. */
  public void fit(Promise promise, PositionSample sample) {
    sample.fit(promise.room());
  }

  /** Records a report that went to every peer, after {@link #fit} for each. */
  public void broadcast(Promise promise, PositionSample sample, boolean makesLive) {
    promise.set(sample, makesLive || promise.isLive());
    if (promise.isLive()) {
      unschedule(promise);
    } else if (sample.surprise) {
      unschedule(promise);
      schedule(promise, ours.now);
    }
  }

  /**
   * The smallest AUBV from where the object is, or infinity if not within {@code ft}. Plans
   * nothing.
   */
  public double aubvNow(Promise promise) {
    Mover mover = promise.mover;
    probe.soonest = timing.ft();
    for (Ball ball : promise.balls) {
      probe.aim(mover.x(), mover.y(), mover.z(), ball.reach, promise.speed);
      ball.zone.sensors.peekSoonest(probe);
    }
    return probe.soonest < timing.ft() ? probe.soonest : Double.POSITIVE_INFINITY;
  }

  /** The paper's AUBV to the nearest sensor, up to the end of the collision window. */
  private double smallestAubv(
      Promise promise, double x, double y, double z, double radius, double soonEnough) {
    Ball witness = promise.witness;
    probe.soonest = timing.ft() + lead;
    probe.nearest = null;
    for (Ball ball : promise.balls) {
      probe.aim(x, y, z, radius + ball.reach, promise.speed);
      if (witness != null && witness.zone == ball.zone && witness.leaf != null) {
        probe.consider(witness);
      }
      if (probe.soonest > soonEnough) {
        ball.zone.sensors.findSoonest(probe, soonEnough);
      }
    }
    promise.witness = probe.nearest;
    return probe.soonest;
  }

  /** One of the peer's objects is somewhere that no plan allowed for. */
  private void replan(Forecast forecast) {
    for (Ball ball : forecast.balls) {
      ball.tree.remove(ball);
      ball.tree.add(ball);
      if (ball.tree == ball.zone.sensors) {
        probe.aim(forecast.x, forecast.y, forecast.z, ball.radiusNow(), forecast.speed);
        ball.zone.dormantEmitters.forEachThreatened(probe, lead, hasten);
      }
    }
  }

  private void hasten(Ball ball) {
    Promise promise = (Promise) ball.forecast;
    double due = ours.now + probe.aubv(ball) - lead;
    if (due < promise.due) {
      schedule.put(promise, due);
    }
  }

  private void schedule(Promise promise, double due) {
    schedule.put(promise, due);
    for (Ball ball : promise.balls) {
      ball.tree.add(ball);
    }
  }

  private void unschedule(Promise promise) {
    schedule.remove(promise);
    for (Ball ball : promise.balls) {
      ball.tree.remove(ball);
    }
  }

  private boolean touches(BallTree tree) {
    probe.soonest = lead;
    tree.findSoonest(probe, Math.nextDown(lead));
    return probe.soonest < lead;
  }

  private void addBall(
      Forecast forecast,
      Profile profile,
      Influence influence,
      double radius,
      Function<Zone, BallTree> tree) {
    Zone zone = zones.computeIfAbsent(new Zone.Key(profile.world(), influence.kind()), Zone::new);
    zone.users++;
    forecast.balls = Arrays.copyOf(forecast.balls, forecast.balls.length + 1);
    forecast.balls[forecast.balls.length - 1] =
        new Ball(forecast, radius + corner(profile), zone, tree.apply(zone));
  }

  /** For prediction, a box counts as the ball around it. */
  private static double corner(Profile profile) {
    Vector box = profile.box();
    return Math.sqrt(box.x() * box.x() + box.y() * box.y() + box.z() * box.z());
  }
}
