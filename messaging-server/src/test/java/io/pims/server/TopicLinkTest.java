package io.pims.server;

import static io.pims.server.JmsSubscriber.properties;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.netty.channel.Channel;
import io.pims.engine.tick.Pipeline;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.predict.Timing;
import io.pims.server.access.Protection;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.broker.Broker;
import io.pims.server.broker.BrokerProbe;
import io.pims.server.topics.TopicFeed;
import io.pims.server.topics.TopicService;
import io.pims.store.ObjectStore;
import io.pims.testing.FreePorts;
import io.pims.wire.Limits;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Faults in the link between two brokers. The test's thread drives the publisher's engine. */
@SuppressWarnings("FutureReturnValueIgnored") // The tests wait for what closing causes.
class TopicLinkTest {
  private static final String GAPS = "pims_topics_cut_total{reason=\"gap\"} 1.0";

  private static final Profile SEEN_ONLY = Profile.withoutAura().withEmits(Map.of("presence", 1.0));

  private final Resources resources = new Resources();
  private final Resources publishing = resources.add(new Resources());
  private final Pipeline<String> engine = Pipeline.alone(new Timing(0.02, 10, 20));
  private final Metrics receiverMetrics = resources.add(new Metrics());
  private final int publisherPort = FreePorts.block(8);
  private final int receiverPort = publisherPort + 4;
  private final CompletableFuture<JMSException> told = new CompletableFuture<>();
  private Broker publisher;
  private Broker receiver;
  private TopicFeed feed;
  private final Pipeline<String> heir = Pipeline.alone(new Timing(0.02, 10, 20));
  private TopicFeed heirsFeed;
  private int me;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    Metrics metrics = resources.add(new Metrics());
    publisher =
        publishing.add(
            Broker.start(
                address(publisherPort),
                folder.resolve("a"),
                Protection.NONE,
                Limits.DEFAULT,
                metrics));
    receiver =
        resources.add(
            Broker.start(
                address(receiverPort),
                folder.resolve("b"),
                Protection.NONE,
                Limits.DEFAULT,
                receiverMetrics));
    feed =
        publishing
            .add(new TopicService(publisher, engine, () -> 1, Limits.DEFAULT, metrics))
            .feed();
    heirsFeed =
        resources
            .add(new TopicService(receiver, heir, () -> 1, Limits.DEFAULT, receiverMetrics))
            .feed();
    publisher.addMember(address(receiverPort));
    receiver.addMember(address(publisherPort));
    await().atMost(Duration.ofSeconds(30)).until(() -> publisher.links() + receiver.links() == 2);
    var owner = engine.fanOut().newView("owner");
    Situation origin = new Situation(new Vector(0, 0, 0), null, State.of(new byte[900]));
    me = engine.add(owner, "me", 1, Profile.ofAura(1), origin);
    engine.add(owner, "rock", 1, Profile.ofAura(1), origin);
    tick();
  }

  @AfterEach
  void stop() {
    resources.close();
  }

  @Test
  void afterABreakAViewStartsAgainAndAStreamIsEnded() throws Exception {
    MessageConsumer view =
        resources.add(new JmsSubscriber(receiverPort)).subscribe("pims.view.me", null);
    tick();
    assertThat(properties(view, 1, "op", "id")).containsExactly("enter rock");
    subscribeToPositionsAtReceiver();
    linkConnections().forEach(Channel::close);
    assertThat(told).succeedsWithin(Duration.ofSeconds(30));
    assertThat(receiverMetrics.scrape()).contains(GAPS);
    assertThat(properties(view, 1, "op", "id")).containsExactly("leave rock");
    var enter =
        await()
            .pollInSameThread()
            .until(
                () -> {
                  tick();
                  return view.receiveNoWait();
                },
                Objects::nonNull);
    assertThat(enter.getStringProperty("op")).isEqualTo("enter");
  }

  @Test
  void aServerThatStopsReadingCostsOnlyItsOwnSubscribers() throws Exception {
    MessageConsumer local =
        resources.add(new JmsSubscriber(publisherPort)).subscribe("pims.positions", null);
    subscribeToPositionsAtReceiver();
    List<Channel> links = linkConnections();
    links.forEach(link -> link.config().setAutoRead(false));
    int moves = 6000;
    for (int x = 0; x < moves; x++) {
      engine.move(me, x, 0, 0);
      feed.published(me);
    }
    tick();
    assertThat(properties(local, moves, "x"))
        .isEqualTo(IntStream.range(0, moves).mapToObj(x -> x + ".0").toList());
    links.forEach(link -> link.config().setAutoRead(true));
    assertThat(told).succeedsWithin(Duration.ofSeconds(30));
    assertThat(receiverMetrics.scrape()).contains(GAPS);
  }

  @Test
  void whatAFormerOwnerSaysLastUndoesNothing() throws Exception {
    JmsSubscriber subscriber = resources.add(new JmsSubscriber(receiverPort));
    MessageConsumer view = subscriber.subscribe("pims.view.me", null);
    MessageConsumer interactions = subscriber.subscribe("pims.interactions", null);
    tick();
    assertThat(properties(view, 1, "op", "id")).containsExactly("enter rock");
    tickHeir();
    int rock = takeOver();
    assertThat(properties(view, 2, "op", "epoch")).containsExactly("leave 1", "enter 2");
    assertThat(properties(interactions, 1, "op", "observer")).containsExactly("enter me");

    engine.store().setOwner(me, 2, ObjectStore.NONE, false);
    engine.store().move(me, 99, 0, 0);
    tick();
    assertThat(properties(interactions, 1, "op", "observer")).containsExactly("leave rock");
    heir.remove(rock);
    tickHeir();
    assertThat(JmsSubscriber.next(view).getText()).contains("removed");
  }

  @Test
  void aFormerOwnersGoingEndsOnlyThePairsThatAreStillItsOwn() throws Exception {
    engine.move(me, 99, 0, 0);
    tick();
    MessageConsumer interactions =
        resources.add(new JmsSubscriber(receiverPort)).subscribe("pims.interactions", null);
    engine.move(me, 0, 0, 0);
    tick();
    assertThat(properties(interactions, 2, "op")).containsOnly("enter");
    int rock = takeOver();
    assertThat(properties(interactions, 1, "epoch")).containsExactly("2");

    publishing.close();
    assertThat(properties(interactions, 1, "op", "observer")).containsExactly("leave rock");
    heir.remove(rock);
    tickHeir();
    assertThat(JmsSubscriber.next(interactions).getText()).contains("removed");
  }

  @Test
  void aServerThatShutsDownDoesNotCallTheOthersPairsLost() throws Exception {
    JmsSubscriber subscriber = resources.add(new JmsSubscriber(receiverPort));
    subscriber.connection.setExceptionListener(told::complete);
    List<Message> heard = new CopyOnWriteArrayList<>();
    subscriber.subscribe("pims.interactions", null).setMessageListener(heard::add);
    engine.add(engine.fanOut().newView("other"), "stone", 1, SEEN_ONLY, Situation.at(-2, 0, 0));
    tick();
    await().until(() -> heard.size() == 2);

    receiver.close();

    assertThat(told).succeedsWithin(Duration.ofSeconds(30));
    assertThat(heard).hasSize(2);
  }

  /**
   * The heir gets the observer under a higher epoch, and a rock to see, whose handle it returns.
   */
  private int takeOver() {
    var owner = heir.fanOut().newView("heir");
    heir.add(owner, "me", 2, Profile.ofAura(1), Situation.at(0, 0, 0));
    int rock = heir.add(owner, "rock", 1, SEEN_ONLY, Situation.at(0, 0, 0));
    tickHeir();
    return rock;
  }

  private void tickHeir() {
    heirsFeed.ticked(heir.tick(System.nanoTime()));
  }

  private void subscribeToPositionsAtReceiver() throws JMSException {
    JmsSubscriber subscriber = resources.add(new JmsSubscriber(receiverPort));
    subscriber.connection.setExceptionListener(told::complete);
    subscriber.subscribe("pims.positions", null).setMessageListener(message -> {});
  }

  private List<Channel> linkConnections() {
    return new BrokerProbe(publisher).linkConnections();
  }

  private void tick() {
    feed.ticked(engine.tick(System.nanoTime()));
  }

  private static InetSocketAddress address(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }
}
