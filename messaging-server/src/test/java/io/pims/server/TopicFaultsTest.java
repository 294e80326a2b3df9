package io.pims.server;

import static io.pims.server.JmsSubscriber.properties;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import jakarta.jms.JMSException;
import jakarta.jms.MessageConsumer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Subscribers that stop reading, and servers that go. */
class TopicFaultsTest {
  private static final String CUT = "pims_topics_cut_total{reason=\"slow_consumer\"}";
  private static final String CHANNEL_DROPS = "pims_channel_sent_dropped_total";
  private static final int BACKLOG_BYTES = 2 << 20;
  private static final int MOST_PAIRS = 100;
  private static TestServers servers;

  @BeforeAll
  static void start(@TempDir Path folder) {
    servers = new TestServers(folder, 2);
    servers.start(
        0,
        settings ->
            settings
                .limit("pairs", MOST_PAIRS)
                .limit("client-backlog-bytes", BACKLOG_BYTES)
                .limit("total-backlog-bytes", 3 * BACKLOG_BYTES));
    servers.start(1, 0);
    servers.awaitFormed();
  }

  @AfterAll
  static void stop() {
    servers.close();
  }

  @Test
  void stuckSubscribersAreCutOffAndTheOthersMissNothing() throws Exception {
    double cuts = servers.metric(0, CUT);
    String mine = "world = 'stuck'";
    var told = new CompletableFuture<JMSException>();
    try (var idle = new JmsSubscriber(servers.port(0));
        var deaf = new StompClient(servers.port(0));
        var healthy = new JmsSubscriber(servers.port(0))) {
      idle.connection.setExceptionListener(told::complete);
      idle.subscribe("pims.positions", mine);
      deaf.subscribe("pims.positions", mine);
      MessageConsumer consumer = healthy.subscribe("pims.positions", mine);
      JsonClient owner = servers.connect(1);
      double channelDrops = servers.metric(1, CHANNEL_DROPS);
      List<String> ids =
          owner.registerAll(
              200,
              i ->
                  "'world':'stuck','pos':[%d,0],'aura':0,'state':'%s'"
                      .formatted(i, "s".repeat(900)));
      for (int round = 0; servers.metric(0, CUT) < cuts + 2; round++) {
        assertThat(round).as("rounds until both are cut off").isLessThan(300);
        assertThat(properties(consumer, ids.size(), "id")).isEqualTo(ids);
        for (String id : ids) {
          owner.move(id, "'heading':[1," + round + "]");
        }
        owner.sync();
      }
      assertThat(properties(consumer, ids.size(), "id")).isEqualTo(ids);
      assertThat(told).succeedsWithin(Duration.ofSeconds(30));
      await()
          .atMost(Duration.ofSeconds(30))
          .until(() -> servers.metric(1, "pims_topics_subscriptions") == 1);
      assertThat(servers.metric(0, CUT)).isEqualTo(cuts + 2);
      assertThat(servers.metric(1, CHANNEL_DROPS)).isEqualTo(channelDrops);
    }
  }

  @Test
  void manyWhoAreEachWithinTheirLimitAreHeldToTheTotal() throws Exception {
    String hits = "pims_limits_hit_total{limit=\"total-backlog-bytes\"}";
    List<JmsSubscriber> idle = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      idle.add(new JmsSubscriber(servers.port(0)));
      idle.get(i).subscribe("pims.positions", "world = 'many'");
    }
    servers.connect(0).registerAll(1200, i -> "'world':'many','pos':[%d,0],'aura':0".formatted(i));
    await().until(() -> servers.metric(0, hits) > 0);
    await().until(() -> servers.metric(0, "pims_topics_subscriptions") < idle.size());
    assertThat(servers.metric(0, "pims_topics_subscriptions")).isPositive();
    for (JmsSubscriber subscriber : idle) {
      subscriber.close();
    }
  }

  @Test
  void thePairsOfAServerThatGoesLeaveUnlessTooManyWereOpen() throws Exception {
    var told = new CompletableFuture<JMSException>();
    try (var few = new JmsSubscriber(servers.port(0));
        var many = new JmsSubscriber(servers.port(0))) {
      many.connection.setExceptionListener(told::complete);
      MessageConsumer pairs = few.subscribe("pims.interactions", "world = 'few'");
      MessageConsumer afterwards = few.subscribe("pims.interactions", "world = 'back'");
      MessageConsumer crowd = many.subscribe("pims.interactions", "world = 'crowd'");
      JsonClient owner = servers.connect(1);
      List<String> ids =
          owner.registerAll(
              3, i -> "'world':'few','name':'%d','pos':[%1$d,0],'aura':0.5".formatted(i));
      owner.sync();
      owner.move(ids.get(2), "'pos':[9,0]");
      assertThat(properties(pairs, 6, "op")).endsWith("enter", "leave", "leave");
      owner.registerAll(11, i -> "'world':'crowd','pos':[0,0],'aura':1");
      assertThat(properties(crowd, 11 * 10, "op")).hasSizeGreaterThan(MOST_PAIRS);

      servers.stop(1);
      assertThat(JmsSubscriber.take(pairs, 2))
          .extracting(leave -> leave.get("observer").asText() + " " + leave.get("reason").asText())
          .containsExactlyInAnyOrder(ids.get(0) + " lost", ids.get(1) + " lost");
      assertThat(told).succeedsWithin(Duration.ofSeconds(30));

      servers.start(1, 0);
      servers.awaitFormed();
      await()
          .atMost(Duration.ofSeconds(30))
          .until(() -> servers.metric(1, "pims_topics_subscriptions") == 2);
      servers.connect(1).registerAll(2, i -> "'world':'back','pos':[0,0],'aura':1");
      assertThat(properties(afterwards, 2, "op")).containsExactly("enter", "enter");
    }
  }

  @Test
  void aViewEmptiesWhenItsServerGoesAndFillsWhenItIsBack() throws Exception {
    servers.connect(0).register("'world':'lost','name':'rock','pos':[1,0],'aura':1");
    String me =
        servers.connect(1).register("'world':'lost','pos':[0,0],'aura':5,'persistent':true");
    try (var subscriber = new JmsSubscriber(servers.port(0))) {
      MessageConsumer view = subscriber.subscribe("pims.view." + me, null);
      assertThat(properties(view, 1, "op", "name")).containsExactly("enter rock");
      servers.stop(1);
      assertThat(JmsSubscriber.next(view).getText()).contains("\"leave\"", "\"lost\"");
      servers.start(1, 0);
      assertThat(properties(view, 1, "op", "name")).containsExactly("enter rock");
      servers.awaitFormed();
    }
  }
}
