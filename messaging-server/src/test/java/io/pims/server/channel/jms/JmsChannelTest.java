package io.pims.server.channel.jms;

import static io.pims.server.channel.Node.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.server.broker.BrokerProbe;
import io.pims.server.broker.TopicSubscription;
import io.pims.server.channel.Channel;
import io.pims.server.channel.ChannelBehaviour;
import io.pims.server.channel.Node;
import io.pims.server.channel.Node.Kind;
import io.pims.server.channel.Node.Starter;
import io.pims.server.channel.Receiver;
import jakarta.jms.DeliveryMode;
import jakarta.jms.JMSConsumer;
import jakarta.jms.JMSContext;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.junit.jupiter.api.Test;

class JmsChannelTest extends ChannelBehaviour {
  public static final class JmsStarter implements Starter {
    @Override
    public Channel start(long self, InetSocketAddress basePort, Path data, Receiver receiver)
        throws IOException {
      return BrokeredChannel.start(self, basePort, data, receiver, Duration.ofMinutes(1));
    }
  }

  @Override
  protected Starter starter() {
    return new JmsStarter();
  }

  @Override
  protected void awaitCutOff(Node node) {
    eventually().until(() -> linkQueues(node).size() == 1);
  }

  @Test
  void aLocalMessageCrossesOnlyTheLinkToItsReceiver() throws Exception {
    Node a = start();
    Node b = start();
    join(a, b, start());

    for (int i = 0; i < 5000; i++) {
      a.send(Kind.PUM, b.self, i, 0);
    }

    eventually().until(() -> b.numbers(Kind.PUM, a.self).size() == 5000);
    assertThat(linkQueues(a))
        .map(queue -> queue.getMessagesAdded() >= 5000)
        .containsExactlyInAnyOrder(true, false);
  }

  @Test
  void aSilentServerIsForgottenAndFoundAgain() throws Exception {
    Starter forgetful =
        (self, basePort, folder, receiver) ->
            BrokeredChannel.start(self, basePort, folder, receiver, Duration.ofSeconds(1));
    Node a = start(forgetful, 1, freePort());
    Node b = start();
    join(a, b);

    eventually().until(() -> subscriptionsTo(b, a).isEmpty());
    a.awaitAnswerFrom(b.self);
    assertThat(subscriptionsTo(b, a)).hasSize(2);

    b.close();
    eventually().until(() -> subscriptionsTo(b, a).isEmpty() && linkQueues(a).isEmpty());
  }

  @Test
  void nothingKeepsTheLinksOfAServerThatHasGone() throws Exception {
    Node a = start();
    Node b = start();
    join(a, b);
    var queue = new WeakReference<>(linkQueues(a).get(0));
    var subscription = new WeakReference<>(subscriptionsTo(a, a).get(0));

    b.close();

    eventually()
        .pollInterval(Duration.ofMillis(500))
        .until(
            () -> {
              System.gc();
              return queue.get() == null && subscription.get() == null;
            });
  }

  @Test
  void aLinkThatHasLostItsQueueIsReplaced() throws Exception {
    Node a = start();
    Node b = start();
    join(a, b);
    Queue lost = linkQueues(a).get(0);

    probe(a).deleteQueue(lost);

    awaitMesh(a, b);
    assertThat(linkQueues(a)).singleElement().isNotSameAs(lost);
  }

  @Test
  void linksThatBreakTogetherComeBackEveryTime() throws Exception {
    Node a = start();
    Node b = start();
    Node c = start();
    join(a, b, c);
    for (int round = 0; round < 20; round++) {
      var old = Stream.of(a, b, c).flatMap(node -> probe(node).linkConnections().stream()).toList();
      assertThat(old).hasSizeGreaterThanOrEqualTo(6);
      old.forEach(connection -> connection.close().syncUninterruptibly());
      awaitMesh(a, b, c);
      assertThat(List.of(a, b, c))
          .allMatch(node -> probe(node).broker().links() == 2 && linkQueues(node).size() == 2);
    }
  }

  @Test
  void itsMessagesArePlainJmsBothWays() throws Exception {
    int port = freePort();
    List<byte[]> received = new CopyOnWriteArrayList<>();
    var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    try (Channel channel = starter().start(1, address, data, received::add);
        var factory = new ActiveMQConnectionFactory("tcp://127.0.0.1:" + (port + 3));
        JMSContext jms = factory.createContext(BrokerProbe.USER, BrokerProbe.PASSWORD)) {
      JMSConsumer consumer =
          jms.createConsumer(
              jms.createTopic(ChannelTopics.pum(1)), "receiver = '0000000000000002'");
      channel.sendPum(2, new byte[] {1, 2, 3});
      assertThat(consumer.receiveBody(byte[].class, 30_000)).containsExactly(1, 2, 3);

      jms.createProducer()
          .setDeliveryMode(DeliveryMode.NON_PERSISTENT)
          .setProperty("sender", "0000000000000002")
          .send(jms.createTopic(ChannelTopics.ADMIN), new byte[] {4, 5});
      eventually().until(() -> !received.isEmpty());
      assertThat(received).containsExactly(new byte[] {4, 5});
    }
  }

  /** The subscriptions to the local topics of {@code owner} that {@code node}'s broker knows. */
  private static List<TopicSubscription> subscriptionsTo(Node owner, Node node) {
    return Stream.of(ChannelTopics.apum(owner.self), ChannelTopics.pum(owner.self))
        .flatMap(topic -> probe(node).broker().subscriptions(topic).stream())
        .toList();
  }

  private static List<Queue> linkQueues(Node node) {
    return probe(node).linkQueues();
  }

  private static BrokerProbe probe(Node node) {
    return new BrokerProbe(((BrokeredChannel) node.channel).broker());
  }
}
