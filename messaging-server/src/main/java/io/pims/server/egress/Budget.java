package io.pims.server.egress;

import java.time.Duration;

/** A client's allowance of bytes for updates. One update may overdraw it, so any size gets out. */
final class Budget {
  private static final double SAVED_UP_SECONDS = 0.25;

  private final double bytesPerSecond;
  private final double mostBytes;
  private double bytes;
  private long refilledAtNanos;

  /** Deliveries that wait for {@code flush} can spend what they saved meanwhile. */
  Budget(double bytesPerSecond, Duration flush, long nowNanos) {
    this.bytesPerSecond = bytesPerSecond;
    mostBytes = bytesPerSecond * (SAVED_UP_SECONDS + flush.toNanos() / 1e9);
    refilledAtNanos = nowNanos;
  }

  /** The bytes that may be spent now; 0 or less while it is overdrawn. */
  long available(long nowNanos) {
    bytes = Math.min(mostBytes, bytes + bytesPerSecond * (nowNanos - refilledAtNanos) / 1e9);
    refilledAtNanos = nowNanos;
    return (long) Math.ceil(bytes);
  }

  void spend(long size) {
    bytes -= size;
  }
}
