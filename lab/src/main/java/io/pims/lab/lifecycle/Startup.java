package io.pims.lab.lifecycle;

/** A caller gets nothing to close from a start that fails, so the start must close it. */
public final class Startup {
  private Startup() {}

  public static void runOrClose(Runnable start, Runnable close) {
    try {
      start.run();
    } catch (RuntimeException e) {
      close.run();
      throw e;
    }
  }
}
