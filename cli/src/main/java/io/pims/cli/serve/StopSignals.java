package io.pims.cli.serve;

/** Turns SIGTERM and Ctrl-C into an orderly stop. */
final class StopSignals {
  private StopSignals() {}

  /**
   * Runs {@code stop} on a signal, and then exits with 0: the JVM's own 143 would read as a
   * failure. Cancelling the result takes that back, so that an exit for any other reason keeps its
   * code.
   */
  static Registration onStop(Runnable stop) {
    Thread hook =
        new Thread(
            () -> {
              stop.run();
              Runtime.getRuntime().halt(0);
            },
            "pims-stop");
    Runtime.getRuntime().addShutdownHook(hook);
    return new Registration(hook);
  }

  record Registration(Thread hook) {
    void cancel() {
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException alreadyStopping) {
        // The hook is running, and it ends the process.
      }
    }
  }
}
