package io.pims.server.channel.jms;

import static io.pims.server.channel.Node.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.server.access.Protection;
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
import org.apache.activemq.artemis.core.postoffice.Binding;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.server.cluster.MessageFlowRecord;
import org.apache.activemq.artemis.core.server.cluster.impl.ClusterConnectionImpl;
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
    eventually().until(() -> bridgeQueues(node).size() == 1);
  }

  @Test
  void aLocalMessageCrossesOnlyTheBridgeToItsReceiver() throws Exception {
    Node a = start();
    Node b = start();
    join(a, b, start());

    for (int i = 0; i < 5000; i++) {
      a.send(Kind.PUM, b.self, i, 0);
    }

    eventually().until(() -> b.numbers(Kind.PUM, a.self).size() == 5000);
    assertThat(bridgeQueues(a))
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

    eventually().until(() -> bindingsOf(b, a).isEmpty());
    a.awaitAnswerFrom(b.self);
    assertThat(bindingsOf(b, a)).hasSize(2);

    b.close();
    eventually().until(() -> bindingsOf(b, a).isEmpty() && bridgeQueues(a).isEmpty());
  }

  @Test
  void nothingKeepsTheBridgeToAServerThatHasGone() throws Exception {
    Node a = start();
    Node b = start();
    join(a, b);
    var bridge = new WeakReference<>(onlyFlow(a).getBridge());

    b.close();

    eventually()
        .pollInterval(Duration.ofMillis(500))
        .until(
            () -> {
              System.gc();
              return bridge.get() == null;
            });
  }

  @Test
  void aBridgeThatLacksTheOtherSidesSubscriptionsIsReplaced() throws Exception {
    Node a = start();
    Node b = start();
    join(a, b);
    MessageFlowRecord deaf = onlyFlow(a);

    for (Binding remote : server(a).getPostOffice().getAllBindings().toList()) {
      if (remote.getDistance() > 0) {
        server(a).getPostOffice().removeBinding(remote.getUniqueName(), null, false);
      }
    }

    eventually().until(deaf::isClosed);
    awaitMesh(a, b);
    assertThat(bridgeQueues(a)).hasSize(1);
  }

  @Test
  void bridgesThatArtemisRebuildsByItselfComeBackUnderCare() throws Exception {
    Node a = start();
    Node b = start();
    Node c = start();
    join(a, b, c);
    for (int round = 0; round < 20; round++) {
      List<MessageFlowRecord> old = List.copyOf(cluster(a).getRecords().values());
      List.copyOf(cluster(a).getRecords().keySet()).forEach(cluster(a)::removeRecord);
      assertThat(old).hasSize(2).allMatch(MessageFlowRecord::isClosed);
      eventually()
          .until(
              () ->
                  ((BrokeredChannel) a.channel).broker().bridges() == 2
                      && bridgeQueues(a).size() == 2);
      awaitMesh(a, b, c);
    }
  }

  @Test
  void itsMessagesArePlainJmsBothWays() throws Exception {
    int port = freePort();
    List<byte[]> received = new CopyOnWriteArrayList<>();
    var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    try (Channel channel = starter().start(1, address, data, received::add);
        var factory =
            new ActiveMQConnectionFactory(
                "tcp://127.0.0.1:" + (port + 3) + "?useTopologyForLoadBalancing=false");
        JMSContext jms =
            factory.createContext(
                Access.SERVER_USER, new Access(Protection.NONE).serverPassword())) {
      JMSConsumer consumer =
          jms.createConsumer(jms.createTopic(Topics.pum(1)), "receiver = '0000000000000002'");
      channel.sendPum(2, new byte[] {1, 2, 3});
      assertThat(consumer.receiveBody(byte[].class, 30_000)).containsExactly(1, 2, 3);

      jms.createProducer()
          .setDeliveryMode(DeliveryMode.NON_PERSISTENT)
          .setProperty("sender", "0000000000000002")
          .send(jms.createTopic(Topics.ADMIN), new byte[] {4, 5});
      eventually().until(() -> !received.isEmpty());
      assertThat(received).containsExactly(new byte[] {4, 5});
    }
  }

  private static MessageFlowRecord onlyFlow(Node node) {
    return cluster(node).getRecords().values().iterator().next();
  }

  private static ClusterConnectionImpl cluster(Node node) {
    return (ClusterConnectionImpl) server(node).getClusterManager().getDefaultConnection(null);
  }

  /** The subscriptions to the local topics of {@code owner} that {@code node}'s broker knows. */
  private static List<Binding> bindingsOf(Node owner, Node node) {
    return server(node)
        .getPostOffice()
        .getAllBindings()
        .filter(binding -> binding.getAddress().toString().contains(Topics.name(owner.self)))
        .toList();
  }

  private static List<Queue> bridgeQueues(Node node) {
    return server(node)
        .getPostOffice()
        .getAllBindings()
        .filter(binding -> binding.getAddress().toString().contains(".sf."))
        .map(binding -> (Queue) binding.getBindable())
        .toList();
  }

  private static ActiveMQServer server(Node node) {
    return ((BrokeredChannel) node.channel).broker().server();
  }
}
