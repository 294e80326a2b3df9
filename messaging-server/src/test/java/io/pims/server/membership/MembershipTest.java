package io.pims.server.membership;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import io.pims.server.access.Protection;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.placement.Places;
import io.pims.testing.FreePorts;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;

class MembershipTest {
  @Test
  void anAddressBeyondTheBoundIsCounted() {
    Introduction self =
        new Introduction(1, "a", "1", "a", "127.0.0.1:7400", 20_000, "jms", "", "", List.of());
    try (Metrics metrics = new Metrics()) {
      Membership membership =
          new Membership(
              self,
              new Places(null, 0),
              Protection.NONE,
              metrics,
              () -> 0,
              member -> {},
              reason -> {});
      // Once closed, it still notes addresses but calls none.
      membership.close();
      for (int i = 0; i <= Membership.MOST_ADDRESSES; i++) {
        membership.contact("127.0.0.1:" + (10_000 + i));
      }
      membership.contact("127.0.0.1:10000");

      assertThat(metrics.read("cluster.addresses.ignored")).isOne();
    }
  }

  @Test
  void aMemberIsCalledOnlyWhileThereIsNewsOrOneIsMissing() throws IOException {
    int port = FreePorts.block(4);
    AtomicInteger calls = new AtomicInteger();
    AtomicInteger quietTurns = new AtomicInteger();
    AtomicInteger peers = new AtomicInteger(1);
    HttpServer http =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port + 1), 0);
    try (Metrics metrics = new Metrics();
        Membership called = member("1", port, metrics, () -> 0);
        Membership caller =
            member(
                "2",
                port + 2,
                metrics,
                () -> {
                  quietTurns.incrementAndGet();
                  return peers.get();
                })) {
      http.createContext(
          Membership.PATH,
          exchange -> {
            calls.incrementAndGet();
            byte[] answer =
                called
                    .answer(new String(exchange.getRequestBody().readAllBytes(), UTF_8))
                    .body()
                    .getBytes(UTF_8);
            exchange.sendResponseHeaders(200, answer.length);
            exchange.getResponseBody().write(answer);
            exchange.close();
          });
      http.start();
      caller.contact("127.0.0.1:" + port);
      await().until(() -> quietTurns.get() >= 1);
      int settled = calls.get();
      await().until(() -> quietTurns.get() >= 3);
      assertThat(calls).hasValue(settled);

      peers.set(0);
      await().until(() -> calls.get() > settled);
    } finally {
      http.stop(0);
    }
  }

  private static Membership member(String name, int port, Metrics metrics, IntSupplier peers) {
    Introduction self =
        new Introduction(
            1, name, name, name, "127.0.0.1:" + port, 20_000, "jms", "", "", List.of());
    return new Membership(
        self, new Places(null, 0), Protection.NONE, metrics, peers, member -> {}, reason -> {});
  }
}
