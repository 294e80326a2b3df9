package io.pims.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.cli.Outcome;
import io.pims.lab.cluster.LocalCluster;
import io.pims.server.net.Network;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

class DemoTest {
  /** A busy machine may overwrite the move that made a brief overlap, so a few misses pass. */
  @Test
  void findsInteractionsWithinAndBetweenServersForLessThanFlooding() {
    int port = freePorts(3 * LocalCluster.PORTS_EACH);
    Outcome outcome = Outcome.of("demo", "--seconds", "2", "--port", Integer.toString(port));
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    assertThat(outcome.err()).contains("Live map: http://127.0.0.1:" + (port + 1) + "/#demo");
    double found = figure(outcome, "found: +([\\d,]+)");
    assertThat(figure(outcome, "\\(([\\d,]+) between servers")).isPositive().isLessThan(found);
    assertThat(figure(outcome, "brute force: +([\\d,]+)")).isLessThan(found / 20);
    assertThat(figure(outcome, "([\\d.]+)% of flooding")).isStrictlyBetween(0.0, 50.0);
  }

  @Test
  void noTimeIsWrongInput() {
    assertThat(Outcome.of("demo", "--seconds", "0"))
        .extracting(Outcome::exitCode, outcome -> outcome.err().strip())
        .containsExactly(2, "pims demo: --seconds must be 1 or more, got 0");
  }

  private static int freePorts(int count) {
    return Awaitility.await()
        .ignoreExceptionsInstanceOf(IOException.class)
        .until(
            () -> {
              int port = LocalCluster.randomPort();
              Network.requireFree(
                  new InetSocketAddress(InetAddress.getLoopbackAddress(), port), count);
              return port;
            },
            port -> true);
  }

  private static double figure(Outcome outcome, String pattern) {
    Matcher matcher = Pattern.compile(pattern).matcher(outcome.out());
    assertThat(matcher.find()).as(outcome.out()).isTrue();
    return Double.parseDouble(matcher.group(1).replace(",", ""));
  }
}
