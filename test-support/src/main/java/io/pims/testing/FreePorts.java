package io.pims.testing;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Finds loopback ports for tests. They lie below the ephemeral range of Linux, macOS and Windows,
 * so no outgoing connection takes one while its server is starting or down.
 */
public final class FreePorts {
  private static final int FIRST = 10_000;
  private static final int END = 32_768;

  // Test JVMs that run side by side start far apart, and each walks on from there.
  private static int next = FIRST + new Random(scrambledPid()).nextInt(END - FIRST);

  private FreePorts() {}

  /** The first of {@code count} consecutive ports that are free for both TCP and UDP. */
  public static synchronized int block(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("count must be 1 or more, got " + count);
    }
    for (int tried = 0; tried < END - FIRST; tried += count) {
      int first = next + count <= END ? next : FIRST;
      next = first + count;
      if (IntStream.range(first, next).allMatch(FreePorts::isFree)) {
        return first;
      }
    }
    throw new IllegalStateException("no " + count + " consecutive ports are free below " + END);
  }

  private static boolean isFree(int port) {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (var tcp = new ServerSocket(port, 1, loopback);
        var udp = new DatagramSocket(port, loopback)) {
      return tcp.isBound() && udp.isBound();
    } catch (IOException taken) {
      return false;
    }
  }

  private static long scrambledPid() {
    return ProcessHandle.current().pid() * 0x9E3779B97F4A7C15L;
  }
}
