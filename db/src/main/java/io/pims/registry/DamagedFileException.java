package io.pims.registry;

import java.io.IOException;

/** The H2 file does not hold what was committed to it. */
final class DamagedFileException extends IOException {
  private static final long serialVersionUID = 1;

  /** {@code what} goes on from the file's name, as "is empty" does. */
  DamagedFileException(String what) {
    super(H2File.NAME + " " + what);
  }

  static DamagedFileException corrupt(Exception cause) {
    return new DamagedFileException("is corrupt (" + Database.reason(cause) + ")");
  }
}
