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
  private static TestServers servers;

  @BeforeAll
  static void start(@TempDir Path folder) {
    servers = new TestServers(folder, 2);
    servers.start(
        0,
        settings ->
            settings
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
