package io.pims.wire.datagram;

/**
 * Which of the other end's batches have been taken.
 *
 * @param upTo every batch up to this number has been taken
 * @param beyond bit i stands for batch {@code upTo + 1 + i}
 */
public record Receipt(long upTo, long beyond) {
  /** How far past {@code upTo} a batch may be. */
  public static final int WINDOW = 63;

  static final Receipt NOTHING = new Receipt(0, 0);

  public boolean covers(long number) {
    return number <= upTo || (reaches(number) && (beyond >>> (number - upTo - 1) & 1) != 0);
  }

  public boolean reaches(long number) {
    return number - upTo <= WINDOW;
  }

  /** This receipt with one more batch, which it must {@link #reaches reach}. */
  Receipt with(long number) {
    if (number <= upTo) {
      return this;
    }
    long bits = beyond | 1L << (number - upTo - 1);
    int unbroken = Long.numberOfTrailingZeros(~bits);
    return new Receipt(upTo + unbroken, bits >>> unbroken);
  }
}
