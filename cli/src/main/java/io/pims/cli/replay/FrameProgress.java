package io.pims.cli.replay;

import java.io.PrintWriter;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** Goes through a trace's frames, under a progress bar if standard error is a terminal. */
final class FrameProgress {
  // The launcher sets this, since Java can't tell whether standard error alone is a
  // terminal.
  static final String TERMINAL_PROPERTY = "pims.terminal";

  private static final int COLUMNS = 78;
  private static final int REDRAW_MILLIS = 200;

  private FrameProgress() {}

  static void over(int frames, PrintWriter err, IntConsumer play) {
    if (!Boolean.getBoolean(TERMINAL_PROPERTY)) {
      IntStream.range(0, frames).forEach(play);
      return;
    }
    try (ProgressBar bar =
        new ProgressBarBuilder()
            .setInitialMax(frames)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(REDRAW_MILLIS)
            .setConsumer(
                new DelegatingProgressBarConsumer(
                    line -> err.format("\r%s", line).flush(), COLUMNS))
            .build()) {
      IntStream.range(0, frames).forEach(play.andThen(frame -> bar.step()));
    } finally {
      err.println();
    }
  }
}
