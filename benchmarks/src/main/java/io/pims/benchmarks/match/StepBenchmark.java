package io.pims.benchmarks.match;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** One step of one contender, in a JVM of its own. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init") // JMH fills the fields in.
public class StepBenchmark {
  @Param("")
  String matcher;

  @Param("")
  String file;

  private Contender contender;

  /** The median of the iterations. */
  static double nanosPerStep(String matcher, Path file) throws RunnerException {
    OptionsBuilder options = new OptionsBuilder();
    options
        .include(StepBenchmark.class.getName())
        .param("matcher", matcher)
        .param("file", file.toString())
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
    return new Runner(options.build())
        .runSingle()
        .getPrimaryResult()
        .getStatistics()
        .getPercentile(50);
  }

  @Setup
  public void load() throws IOException {
    contender = Contender.named(matcher, Recording.load(Path.of(file)));
  }

  @Benchmark
  public long step() {
    contender.step();
    return contender.enters - contender.leaves;
  }
}
