package io.pims.cli.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pims.cli.Outcome;
import io.pims.cli.Pims;
import io.pims.cli.cluster.SharedCluster;
import io.pims.client.NewObject;
import io.pims.client.PimsClient;
import io.pims.client.Vector;
import io.pims.lab.cluster.LocalCluster;
import io.pims.lab.cluster.TransportKind;
import io.pims.server.ChannelKind;
import io.pims.server.net.HostAndPort;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class WatchTest {
  @RegisterExtension static final SharedCluster CLUSTER = new SharedCluster();

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void printsWhatMatchesOnAnyServerWithNamesAsText() {
    CompletableFuture<Integer> exitCode =
        watch(CLUSTER.address(0), "--world=it's", "--type=ship", "--count=2");
    try (PimsClient client = PimsClient.connect(CLUSTER.url(1, TransportKind.JSON))) {
      NewObject ship = NewObject.of(Vector.of(-1, 0), 1).withType("ship").withName("=Ada\033");
      client.register(List.of(ship.withWorld("unwatched"), ship.withWorld("unwatched")));
      String buoy = client.register(NewObject.of(Vector.of(0, 0), 1).withWorld("it's"));
      String id = client.register(ship.withWorld("it's"));
      client.sync();
      client.move(buoy, Vector.of(9, 0));
      assertThat(exitCode.join()).isZero();
      String pair = ",it's," + buoy + "," + id + ",'=Ada\ufffd,ship,-1.0,0.0,0.0,";
      assertThat(out.toString().replaceAll("(?m)^\\d{4}-[-\\dT:.]+Z,", "").lines())
          .containsExactly(
              "time,op,world,observer,id,name,type,x,y,z,reason",
              "enter" + pair,
              "leave" + pair + "range");
    }
  }

  @Test
  void aServerThatGoesOrIsNotThereIsAFailure() {
    String address;
    CompletableFuture<Integer> exitCode;
    try (LocalCluster cluster = LocalCluster.start(1, ChannelKind.JMS)) {
      address = HostAndPort.format(cluster.addresses().get(0));
      exitCode = watch(address);
    }
    assertThat(exitCode.join()).isEqualTo(1);
    assertThat(err.toString()).contains("pims watch: the subscription ended");
    assertThat(Outcome.of("watch", "--connect", address).err())
        .startsWith("pims watch: no server at " + address);
  }

  private CompletableFuture<Integer> watch(String address, String... flags) {
    String[] args =
        Stream.concat(Stream.of("watch", "--connect", address), Stream.of(flags))
            .toArray(String[]::new);
    CompletableFuture<Integer> exitCode =
        CompletableFuture.supplyAsync(
            () -> Pims.run(new PrintWriter(out), new PrintWriter(err), args));
    await().atMost(Duration.ofMinutes(1)).until(() -> err.toString().startsWith("Watching"));
    return exitCode;
  }
}
