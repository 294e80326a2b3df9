package io.pims.wire;

import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a client sends. A server acts only on one that {@link CommandValidator} has passed. */
public sealed interface Command {
  /** The client's number for this command, to be echoed in the answer. It may be any integer. */
  @Nullable BigInteger req();

  /**
   * Opens a session, or resumes the one whose secret is {@code resume}.
   *
   * @param lingerSeconds how long the objects outlast a broken connection
   * @param timeoutSeconds the silence that means the client has gone; 0 is never
   * @param flushMillis how long deliveries may wait for the client's next move
   * @param budgetBytesPerSecond the most that updates may take; 0 is no bound
   */
  record Hello(
      @Nullable BigInteger req,
      int version,
      @Nullable String token,
      @Nullable String resume,
      double lingerSeconds,
      double timeoutSeconds,
      double flushMillis,
      double budgetBytesPerSecond)
      implements Command {
    public static final int VERSION = 1;
    public static final Hello DEFAULT = new Hello(null, VERSION, null, null, 5, 0, 0, 0);

    public Duration linger() {
      return Durations.ofNanos(lingerSeconds * 1e9);
    }

    public Optional<Duration> timeout() {
      return timeoutSeconds == 0
          ? Optional.empty()
          : Optional.of(Durations.ofNanos(timeoutSeconds * 1e9));
    }

    public Duration flush() {
      return Durations.ofNanos(flushMillis * 1e6);
    }

    /** Leaves the secrets out, so that a log line can't leak them. */
    @Override
    public String toString() {
      return "Hello[version=%d, lingerSeconds=%s, timeoutSeconds=%s, flushMillis=%s, budget=%s]"
          .formatted(version, lingerSeconds, timeoutSeconds, flushMillis, budgetBytesPerSecond);
    }
  }

  /** Registers all of the objects or none. */
  record Register(@Nullable BigInteger req, List<ObjectSpec> objects) implements Command {}

  /** Has no answer but an error for each bad entry; the other entries apply. */
  record Move(@Nullable BigInteger req, List<Motion> moves) implements Command {}

  /** Replaces each field that is not null. */
  record Change(
      @Nullable BigInteger req,
      String id,
      @Nullable Triple pos,
      @Nullable Double aura,
      @Nullable Double maxSpeed,
      @Nullable Payload state,
      @Nullable Triple heading,
      @Nullable Boolean persistent,
      Interest interest)
      implements Command {}

  /** Removes all of the objects or none. */
  record Deregister(@Nullable BigInteger req, List<String> ids) implements Command {}

  /** An event for every object in range of {@code from} for that kind. It has no answer. */
  record Send(@Nullable BigInteger req, String from, String kind, Payload data, Qos qos)
      implements Command {
    public static final String DEFAULT_KIND = "presence";
  }

  /** Asks only for an answer, as a sign of life both ways. */
  record Ping(@Nullable BigInteger req) implements Command {}

  /** Asks for a redirect whenever this object is in another server's region; null stops that. */
  record Follow(@Nullable BigInteger req, @Nullable String id) implements Command {}

  /** Prepares the session to be resumed on another server without a gap. */
  record Handover(@Nullable BigInteger req) implements Command {}

  /** Asks for everything that the cluster has accepted so far to be delivered. */
  record Sync(@Nullable BigInteger req) implements Command {}

  /** Ends the session at once. */
  record Bye(@Nullable BigInteger req) implements Command {}
}
