package io.pims.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Refuses short secrets, which could be guessed offline from a single signature. */
final class SecretLength {
  private static final int FEWEST_BYTES = 32;

  private SecretLength() {}

  static byte[] checked(String setting, String secret) {
    byte[] bytes = secret.getBytes(UTF_8);
    if (bytes.length < FEWEST_BYTES) {
      throw new IllegalArgumentException(
          "%s must have at least %d bytes, got %d; make one with: openssl rand -hex 32"
              .formatted(setting, FEWEST_BYTES, bytes.length));
    }
    return bytes;
  }
}
