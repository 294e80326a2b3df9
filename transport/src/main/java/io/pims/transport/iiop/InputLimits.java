package io.pims.transport.iiop;

/**
 * What an endpoint takes from the network.
 *
 * @param messageBytes the most in one message
 * @param unfinishedBytes the most that all callers' unfinished messages may hold together
 * @param onEviction runs for each connection that is closed to keep to {@code unfinishedBytes}
 */
public record InputLimits(int messageBytes, long unfinishedBytes, Runnable onEviction) {
  static InputLimits perMessage(int messageBytes) {
    return new InputLimits(messageBytes, Long.MAX_VALUE, () -> {});
  }
}
