package io.pims.benchmarks.nats;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A {@code nats-server} process on a free loopback port. */
final class NatsServer implements AutoCloseable {
  private static final Pattern LISTENING =
      Pattern.compile("Listening for client connections on ([\\d.]+):(\\d+)");

  private final Process process;
  private final InetSocketAddress address;

  NatsServer() throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder("nats-server", "--addr", "127.0.0.1", "--port", "-1");

    process = builder.redirectOutput(Redirect.DISCARD).start();
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    Matcher found =
        process
            .errorReader()
            .lines()
            .map(LISTENING::matcher)
            .filter(Matcher::find)
            .findFirst()
            .orElseThrow(() -> new IOException("nats-server did not start"));
    address = new InetSocketAddress(found.group(1), Integer.parseInt(found.group(2)));
  }

  InetSocketAddress address() {
    return address;
  }

  ProcessHandle process() {
    return process.toHandle();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
