package io.pims.model;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Application bytes: an object's state, or an event's data. Immutable, so one copy serves every
 * observer.
 */
public final class State {
  public static final State EMPTY = new State(new byte[0]);

  private final byte[] bytes;

  private State(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Copies {@code bytes}. */
  public static State of(byte[] bytes) {
    return bytes.length == 0 ? EMPTY : new State(bytes.clone());
  }

  public int size() {
    return bytes.length;
  }

  /** A copy of the bytes. */
  public byte[] toBytes() {
    return bytes.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof State that && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return "State" + Arrays.toString(bytes);
  }
}
