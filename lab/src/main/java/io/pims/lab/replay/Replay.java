package io.pims.lab.replay;

import static java.util.Objects.requireNonNull;

import io.pims.client.ClientOptions;
import io.pims.lab.lifecycle.Startup;
import io.pims.lab.trace.Trace;
import io.pims.wire.Field;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** One playing of a trace through a cluster. The caller plays each frame in order. */
public final class Replay implements AutoCloseable {
  /**
   * How to play.
   *
   * @param pace how many times as fast as recorded; null for lock step, whose result is exact
   */
  public record Mode(String world, boolean swept, @Nullable Double pace) {}

  private final Interactions interactions;
  private final ReplayClients clients;
  private final @Nullable RealTimePlayer realTime;
  private final IntConsumer player;

  /** Connects to each URL, and checks that the servers are one cluster. */
  public Replay(Trace trace, List<String> urls, ClientOptions options, Mode mode) {
    interactions =
        new Interactions(
            trace.objects().stream().map(Trace.TracedObject::id).toList(), mode.swept());
    clients = new ReplayClients(urls, options, trace.objects(), objectOptions(trace, mode));
    Startup.runOrClose(clients::requireOneCluster, clients::close);
    Double pace = mode.pace();
    realTime = pace == null ? null : new RealTimePlayer(trace, clients, interactions, pace);
    player =
        realTime == null ? new LockStepPlayer(trace, clients, interactions)::play : realTime::play;
  }

  public void play(int frame) {
    player.accept(frame);
  }

  /** After the last frame: what was missed in real time. Empty in lock step. */
  public Optional<String> verdict() {
    return Optional.ofNullable(realTime).map(RealTimePlayer::verdict);
  }

  /** After the last frame: every interaction, in order of its start and then of its ids. */
  public List<Interactions.Run> finish() {
    return interactions.finish();
  }

  @Override
  public void close() {
    clients.close();
  }

  private static ReplayClients.ObjectOptions objectOptions(Trace trace, Mode mode) {
    Double pace = mode.pace();
    if (pace == null) {
      return new ReplayClients.ObjectOptions(
          mode.world(), mode.swept(), 1, object -> requireNonNull(Field.MAX_SPEED.defaultValue()));
    }
    double[] topSpeeds = RealTimePlayer.topSpeeds(trace);
    return new ReplayClients.ObjectOptions(
        mode.world(), mode.swept(), pace, object -> topSpeeds[object]);
  }
}
