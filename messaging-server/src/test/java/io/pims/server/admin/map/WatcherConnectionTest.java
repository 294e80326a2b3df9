package io.pims.server.admin.map;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.pims.engine.tick.Pipeline;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.predict.Timing;
import io.pims.server.access.Grant;
import io.pims.server.access.ObjectBounds;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.membership.Introduction;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The feed's guards, with this thread standing in for both the network's and the engine's. */
class WatcherConnectionTest {
  private static final String ASK = "{'version':1,'token':'observer','world':''}";

  private final Pipeline<String> engine = Pipeline.alone(new Timing(0.02, 10, 20));
  private final Metrics metrics = new Metrics();
  private final MapSnapshotter snapshotter =
      new MapSnapshotter(engine, Duration.ofSeconds(20), metrics);
  private final MapFeed feed =
      new MapFeed(
          new Introduction(1, "a", "1", "a", "127.0.0.1:7400", 20_000, "jms", "", "", List.of()),
          snapshotter,
          token -> new Grant("", Instant.MAX, ObjectBounds.NONE, "observer".equals(token)),
          metrics);

  @BeforeEach
  void addTheServersOtherMeters() {
    metrics.timer("tick", "");
    Stream.of(
            "peers",
            "clients",
            "moves.received",
            "updates.sent",
            "channel.records.sent",
            "inward.dropped",
            "outward.dropped",
            "channel.sent.dropped")
        .forEach(name -> metrics.counter(name, ""));
  }

  @AfterEach
  void close() {
    metrics.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{'version':1,'world':''} | 1008",
        "{'version':1,'token':'player','world':''} | 1008",
        "{'version':2,'token':'observer','world':''} | 1007",
        "{'version':1,'token':'observer'} | 1007",
        "null | 1007",
        "hello | 1007"
      })
  void aBadAskGetsAReasonAndNoPicture(String ask, int status) {
    EmbeddedChannel watcher = ask(connect(), ask);
    snapshotter.serve();

    assertThat(watcher.<CloseWebSocketFrame>readOutbound().statusCode()).isEqualTo(status);
    assertThat(watcher.isOpen()).isFalse();
    assertThat(metrics.read("map.refused")).isOne();
    assertThat(metrics.read("map.survey")).isZero();
  }

  @Test
  void watchersAreBoundedAndOneThatLeavesCostsNothingMore() {
    List<EmbeddedChannel> seated =
        Stream.generate(() -> ask(connect(), ASK)).limit(MapFeed.MOST_WATCHERS).toList();
    assertThat(ask(connect(), ASK).<CloseWebSocketFrame>readOutbound().statusCode())
        .isEqualTo(1013);

    seated.forEach(EmbeddedChannel::finish);
    snapshotter.serve();

    assertThat(metrics.read("map.survey")).isZero();
    assertThat(metrics.read("map.watchers")).isZero();
    assertThat(pictureFor(ASK).header().get("name").asText()).isEqualTo("a");
  }

  @Test
  void aWatcherThatDoesNotReadHoldsOnePictureAndItsNewestAsk() {
    List<ChannelPromise> stuck = new ArrayList<>();
    EmbeddedChannel slow = connect();
    slow.pipeline()
        .addFirst(
            new ChannelOutboundHandlerAdapter() {
              @Override
              public void write(
                  ChannelHandlerContext context, Object picture, ChannelPromise written) {
                stuck.add(written);
              }
            });
    for (int i = 0; i < 10; i++) {
      ask(slow, ASK);
    }
    // Asks are served in order, so a second one of the slow watcher would be served before these.
    pictureFor(ASK);
    pictureFor(ASK);
    assertThat(stuck).hasSize(1);
    assertThat(metrics.read("map.asks.overwritten")).isEqualTo(8);

    stuck.get(0).trySuccess();
    pictureFor(ASK);
    assertThat(stuck).hasSize(2);
  }

  @Test
  void ofTooManyObjectsThoseOnTheScreenAreSent() {
    add(MapSnapshot.MOST_OBJECTS + 1, Profile.withoutAura());

    JsonNode all = pictureFor(ASK).header();
    JsonNode some =
        pictureFor(ASK.replace("}", ",'window':{'x':{'min':49991,'max':1e9}}}")).header();

    assertThat(all.get("objects").asInt()).isEqualTo(MapSnapshot.MOST_OBJECTS);
    assertThat(all.get("complete").asBoolean()).isFalse();
    assertThat(some.get("objects").asInt()).isEqualTo(10);
  }

  @Test
  void linksAreBounded() {
    add(400, Profile.ofAura(1000));
    engine.tick(0);

    Picture picture = pictureFor(ASK);

    assertThat(picture.header().get("complete").asBoolean()).isFalse();
    assertThat(picture.recordBytes()).isEqualTo(400 * 37 + MapSnapshot.MOST_LINKS * 12);
  }

  private record Picture(JsonNode header, int recordBytes) {}

  private Picture pictureFor(String ask) {
    EmbeddedChannel watcher = ask(connect(), ask);
    await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofSeconds(60))
        .until(
            () -> {
              snapshotter.serve();
              return !watcher.outboundMessages().isEmpty();
            });
    ByteBuf message = watcher.<BinaryWebSocketFrame>readOutbound().content();
    String header = message.readCharSequence(message.readInt(), UTF_8).toString();
    try {
      return new Picture(new ObjectMapper().readTree(header), message.readableBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private EmbeddedChannel connect() {
    return new EmbeddedChannel(new WatcherConnection(feed));
  }

  private static EmbeddedChannel ask(EmbeddedChannel watcher, String ask) {
    watcher.writeInbound(new TextWebSocketFrame(ask.replace('\'', '"')));
    return watcher;
  }

  private void add(int count, Profile profile) {
    var owner = engine.fanOut().newView("owner");
    for (int i = 0; i < count; i++) {
      engine.add(owner, "o" + i, 1, profile, Situation.at(i, 0, 0));
    }
  }
}
