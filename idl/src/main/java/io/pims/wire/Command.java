package io.pims.wire;

import java.math.BigInteger;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a client sends, each command with its rules. A server acts only on one that {@link
 * CommandValidator} has passed.
 */
public sealed interface Command {
  /** The client's number for this command, to be echoed in the answer. It may be any integer. */
  @Nullable BigInteger req();

  /** Refuses values that no session could accept. A move's entries are checked one by one. */
  default void check(Limits limits) throws Refusal {}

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

    @Override
    public void check(Limits limits) throws Refusal {
      if (version != VERSION) {
        throw Refusal.invalid("version must be " + VERSION + ", got " + version);
      }
      ValueRules.amount("linger", lingerSeconds);
      ValueRules.amount("timeout", timeoutSeconds);
      ValueRules.amount("flush", flushMillis);
      ValueRules.amount("budget", budgetBytesPerSecond);
    }

    public Duration linger() {
      return ClampedDuration.ofNanos(lingerSeconds * 1e9);
    }

    public Optional<Duration> timeout() {
      return timeoutSeconds == 0
          ? Optional.empty()
          : Optional.of(ClampedDuration.ofNanos(timeoutSeconds * 1e9));
    }

    public Duration flush() {
      return ClampedDuration.ofNanos(flushMillis * 1e6);
    }

    /** Leaves the secrets out, so that a log line can't leak them. */
    @Override
    public String toString() {
      return "Hello[version=%d, lingerSeconds=%s, timeoutSeconds=%s, flushMillis=%s, budget=%s]"
          .formatted(version, lingerSeconds, timeoutSeconds, flushMillis, budgetBytesPerSecond);
    }
  }

  /** Registers all of the objects or none. Each has a position, and its defaults filled in. */
  record Register(@Nullable BigInteger req, List<GivenFields> objects) implements Command {
    public Register {
      objects = objects.stream().map(GivenFields::withDefaults).toList();
    }

    @Override
    public void check(Limits limits) throws Refusal {
      for (int i = 0; i < objects.size(); i++) {
        GivenFields object = objects.get(i);
        try {
          object.check(limits);
          if (object.get(Field.AURA) == null
              && object.get(Field.EMITS) == null
              && object.get(Field.SENSES) == null) {
            throw Refusal.invalid("aura is required, unless emits or senses is given");
          }
        } catch (Refusal refusal) {
          throw refusal.inside("objects", i);
        }
      }
    }
  }

  /** Has no answer but an error for each bad entry; the other entries apply. */
  record Move(@Nullable BigInteger req, List<Motion> moves) implements Command {}

  /** Replaces each field that is given. */
  record Change(@Nullable BigInteger req, String id, GivenFields fields) implements Command {
    @Override
    public void check(Limits limits) throws Refusal {
      ValueRules.id("id", id);
      fields.check(limits);
    }
  }

  /** Removes all of the objects or none. */
  record Deregister(@Nullable BigInteger req, List<String> ids) implements Command {
    @Override
    public void check(Limits limits) throws Refusal {
      Set<String> seen = new HashSet<>();
      for (int i = 0; i < ids.size(); i++) {
        String name = "ids[" + i + "]";
        ValueRules.id(name, ids.get(i));
        if (!seen.add(ids.get(i))) {
          throw Refusal.invalid(name + " must not repeat, got " + Excerpt.quoted(ids.get(i)));
        }
      }
    }
  }

  /** An event for every object in range of {@code from} for that kind. It has no answer. */
  record Send(@Nullable BigInteger req, String from, String kind, Payload data, EventQos qos)
      implements Command {
    public static final String DEFAULT_KIND = "presence";

    @Override
    public void check(Limits limits) throws Refusal {
      ValueRules.id("from", from);
      ValueRules.kind("kind", kind, limits);
      ValueRules.bytes("data", data.size(), Limit.EVENT_BYTES, limits);
    }
  }

  /** Asks only for an answer, as a sign of life both ways. */
  record Ping(@Nullable BigInteger req) implements Command {}

  /** Asks for a redirect whenever this object is in another server's region; null stops that. */
  record Follow(@Nullable BigInteger req, @Nullable String id) implements Command {
    @Override
    public void check(Limits limits) throws Refusal {
      if (id != null) {
        ValueRules.id("id", id);
      }
    }
  }

  /** Prepares the session to be resumed on another server without a gap. */
  record Handover(@Nullable BigInteger req) implements Command {}

  /** Asks for everything that the cluster has accepted so far to be delivered. */
  record Sync(@Nullable BigInteger req) implements Command {}

  /** Ends the session at once. */
  record Bye(@Nullable BigInteger req) implements Command {}
}
