package io.pims.testing;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a class in a process of its own, for tests that kill or stop it. */
public final class ChildJvm {
  private ChildJvm() {}

  /** The child has this JVM's class path and standard error. The caller must end it. */
  public static Process start(Class<?> main, String... args) throws IOException {
    return command(main, args).redirectError(Redirect.INHERIT).start();
  }

  /** The command that {@link #start} runs, for a test that redirects the child's streams. */
  public static ProcessBuilder command(Class<?> main, String... args) {
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx512m"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(args));
    return new ProcessBuilder(command);
  }

  /** Sends a signal that Java has no call for, such as {@code STOP} or {@code CONT}. */
  public static void signal(Process process, String name) throws IOException {
    Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start();
    if (kill.onExit().join().exitValue() != 0) {
      throw new IOException("could not send " + name + " to process " + process.pid());
    }
  }
}
