package io.pims.server.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pims.server.gateway.tcp.TcpGateway;
import io.pims.server.net.Network;
import io.pims.server.net.TlsLayer;
import io.pims.testing.FreePorts;
import io.pims.wire.Limits;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackPressureTest {
  /** Well above what the kernel's two buffers hold. */
  private static final long FLOOD_BYTES = 64 << 20;

  @Test
  void aClientWhoseCommandsWaitIsNotReadUntilTheyAreServed(@TempDir Path folder) throws Exception {
    var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), FreePorts.block(1));
    ByteBuffer pings =
        ByteBuffer.wrap(
            ("{\"op\":\"ping\"}" + " ".repeat(200) + "\n").repeat(5000).getBytes(UTF_8));
    try (HubRig rig = new HubRig(folder, Limits.DEFAULT);
        Network network = new Network(new TlsLayer(null, rig.metrics));
        var unused = network.listen(address, new TcpGateway(rig.hub, Limits.DEFAULT, udp -> {}));
        SocketChannel socket = SocketChannel.open(address)) {
      socket.configureBlocking(false);
      long[] written = {0};
      Callable<Boolean> isStalled =
          () -> {
            int bytes = socket.write(pings.hasRemaining() ? pings : pings.rewind());
            written[0] += bytes;
            assertThat(written[0]).isLessThan(FLOOD_BYTES);
            return bytes == 0;
          };
      await()
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(1))
          .during(Duration.ofMillis(500))
          .atMost(Duration.ofSeconds(60))
          .until(isStalled);

      await()
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(1))
          .atMost(Duration.ofSeconds(60))
          .until(
              () -> {
                rig.runFor(Duration.ofMillis(1));
                return !isStalled.call();
              });
    }
  }
}
