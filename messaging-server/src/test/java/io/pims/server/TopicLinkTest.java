package io.pims.server;

import static io.pims.server.JmsSubscriber.properties;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.netty.channel.Channel;
import io.pims.engine.Body;
import io.pims.engine.Engine;
import io.pims.engine.LeaveReason;
import io.pims.engine.ViewListener;
import io.pims.engine.Viewer;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.server.access.Protection;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.broker.Broker;
import io.pims.server.broker.BrokerProbe;
import io.pims.server.session.Tap;
import io.pims.server.topics.TopicService;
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
class TopicLinkTest implements ViewListener {
  private static final String GAPS = "pims_topics_cut_total{reason=\"gap\"} 1.0";

  private final Resources resources = new Resources();
  private final Resources publishing = resources.add(new Resources());
  private final Engine engine = Engine.alone();
  private final Metrics receiverMetrics = resources.add(new Metrics());
  private final int publisherPort = FreePorts.block(8);
  private final int receiverPort = publisherPort + 4;
  private final CompletableFuture<JMSException> told = new CompletableFuture<>();
  private Broker publisher;
  private Broker receiver;
  private Tap tap;
  private final Engine heir = Engine.alone();
  private Tap heirsTap;
  private Body me;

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
    tap =
        publishing.add(new TopicService(publisher, engine, () -> 1, Limits.DEFAULT, metrics)).tap();
    heirsTap =
        resources
            .add(new TopicService(receiver, heir, () -> 1, Limits.DEFAULT, receiverMetrics))
            .tap();
    publisher.addMember(address(receiverPort));
    receiver.addMember(address(publisherPort));
    await().atMost(Duration.ofSeconds(30)).until(() -> publisher.links() + receiver.links() == 2);
    Viewer owner = engine.viewer(this);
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
      tap.moved(me);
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
    heirsTap.afterTick(heir::ownObject);
    Body rock = engine.ownObject("rock");
    Body meAgain = heir.add(heir.viewer(this), "me", 2, me.profile(), me.situation());
    heirsTap.entered(meAgain, rock);
    heirsTap.afterTick(heir::ownObject);
    assertThat(properties(view, 2, "op", "epoch")).containsExactly("leave 1", "enter 2");
    assertThat(properties(interactions, 1, "op", "observer")).containsExactly("enter me");

    tap.superseded(me);
    tap.left(me, rock, LeaveReason.LOST);
    tap.left(rock, me, LeaveReason.RANGE);
    tick();
    assertThat(properties(interactions, 1, "op", "observer")).containsExactly("leave rock");
    heirsTap.left(meAgain, rock, LeaveReason.REMOVED);
    heirsTap.afterTick(heir::ownObject);
    assertThat(JmsSubscriber.next(view).getText()).contains("removed");
  }

  @Test
  void aFormerOwnersGoingEndsOnlyThePairsThatAreStillItsOwn() throws Exception {
    MessageConsumer interactions =
        resources.add(new JmsSubscriber(receiverPort)).subscribe("pims.interactions", null);
    Body rock = engine.ownObject("rock");
    tap.entered(me, rock);
    tap.entered(rock, me);
    tick();
    assertThat(properties(interactions, 2, "op")).containsOnly("enter");
    Body meAgain = heir.add(heir.viewer(this), "me", 2, me.profile(), me.situation());
    heirsTap.entered(meAgain, rock);
    heirsTap.afterTick(heir::ownObject);
    assertThat(properties(interactions, 1, "epoch")).containsExactly("2");

    publishing.close();
    assertThat(properties(interactions, 1, "op", "observer")).containsExactly("leave rock");
    heirsTap.left(meAgain, rock, LeaveReason.REMOVED);
    heirsTap.afterTick(heir::ownObject);
    assertThat(JmsSubscriber.next(interactions).getText()).contains("removed");
  }

  @Test
  void aServerThatShutsDownDoesNotCallTheOthersPairsLost() throws Exception {
    JmsSubscriber subscriber = resources.add(new JmsSubscriber(receiverPort));
    subscriber.connection.setExceptionListener(told::complete);
    List<Message> heard = new CopyOnWriteArrayList<>();
    subscriber.subscribe("pims.interactions", null).setMessageListener(heard::add);
    tap.entered(me, engine.ownObject("rock"));
    tick();
    await().until(() -> heard.size() == 1);

    receiver.close();

    assertThat(told).succeedsWithin(Duration.ofSeconds(30));
    assertThat(heard).hasSize(1);
  }

  @Override
  public void entered(Body observer, Body seen) {
    tap.entered(observer, seen);
  }

  @Override
  public void left(Body observer, Body seen, LeaveReason reason) {
    tap.left(observer, seen, reason);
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
    engine.tick(System.nanoTime());
    tap.afterTick(engine::ownObject);
  }

  private static InetSocketAddress address(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }
}
