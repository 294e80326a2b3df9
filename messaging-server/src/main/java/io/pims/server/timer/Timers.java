package io.pims.server.timer;

import java.time.Duration;
import java.util.NavigableSet;
import java.util.TreeSet;

/** The engine thread's time, and the work that waits for it. It reads no clock itself. */
public final class Timers {
  private final NavigableSet<Alarm> armed =
      new TreeSet<>(
          (a, b) ->
              a.dueAtNanos == b.dueAtNanos
                  ? Long.compare(a.serial, b.serial)
                  : Long.signum(a.dueAtNanos - b.dueAtNanos));

  private long nowNanos;
  private long serials;

  public Timers(long nowNanos) {
    this.nowNanos = nowNanos;
  }

  /** The time at which this turn of the engine's loop began. */
  public long nowNanos() {
    return nowNanos;
  }

  public void advanceTo(long nanos) {
    nowNanos = nanos;
  }

  /** An alarm that is not yet set. On any thread. */
  public Alarm alarm(Runnable action) {
    return new Alarm(action);
  }

  /** Runs the action after each period, for as long as the server does. */
  public void repeat(Duration period, Runnable action) {
    alarm(
            () -> {
              repeat(period, action);
              action.run();
            })
        .setIn(period.toNanos());
  }

  public void runDue() {
    while (!armed.isEmpty() && armed.first().dueAtNanos - nowNanos <= 0) {
      Alarm alarm = armed.first();
      alarm.cancel();
      alarm.action.run();
    }
  }

  /** An action that runs once each time it is set. */
  public final class Alarm {
    private final Runnable action;
    private long dueAtNanos;
    private long serial;
    private boolean isSet;

    private Alarm(Runnable action) {
      this.action = action;
    }

    public boolean isSet() {
      return isSet;
    }

    /** Replaces any earlier setting. The action runs in a later turn, however short the delay. */
    public void setIn(long nanos) {
      cancel();
      dueAtNanos = nowNanos + Math.max(1, nanos);
      serial = serials++;
      isSet = armed.add(this);
    }

    public void cancel() {
      if (isSet) {
        isSet = false;
        armed.remove(this);
      }
    }
  }
}
