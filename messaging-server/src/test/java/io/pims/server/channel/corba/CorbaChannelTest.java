package io.pims.server.channel.corba;

import static io.pims.server.channel.Node.eventually;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.link.Lane;
import io.pims.server.access.ClusterSecret;
import io.pims.server.access.Protection;
import io.pims.server.channel.Channel;
import io.pims.server.channel.ChannelBehaviour;
import io.pims.server.channel.Node;
import io.pims.server.channel.Node.Starter;
import io.pims.server.channel.Receiver;
import io.pims.server.net.Iiop;
import io.pims.transport.iiop.Endpoint;
import io.pims.wire.Limits;
import java.io.IOException;
import java.io.Serializable;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;
import org.omg.CORBA.BAD_OPERATION;
import org.omg.CORBA.IntHolder;
import org.omg.CORBA.MARSHAL;
import org.omg.CORBA.NO_PERMISSION;
import org.omg.CosNotification.Property;
import org.omg.CosNotification.StructuredEvent;
import org.omg.CosNotifyChannelAdmin.EventChannelFactory;
import org.omg.CosNotifyChannelAdmin.EventChannelFactoryHelper;
import org.omg.CosNotifyComm.SequencePushConsumer;
import org.omg.CosNotifyComm.SequencePushConsumerHelper;

class CorbaChannelTest extends ChannelBehaviour {
  private static final Protection PROTECTION = Protection.of(null, "c".repeat(32), null);

  public static final class CorbaStarter implements Starter {
    @Override
    public Channel start(long self, InetSocketAddress basePort, Path data, Receiver receiver)
        throws IOException {
      Endpoint endpoint =
          Iiop.listen(basePort, Limits.DEFAULT, CorbaChannel.ORB_SETTINGS, null, () -> {});
      return new HostedChannel(endpoint, CorbaChannel.open(self, endpoint, receiver, PROTECTION));
    }
  }

  @Override
  protected Starter starter() {
    return new CorbaStarter();
  }

  @Override
  protected void awaitCutOff(Node node) {
    eventually().until(() -> ((HostedChannel) node.channel).channel().linkCount() == 1);
  }

  @Test
  void noThreadOutlivesTheChannel() throws Exception {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    Node a = start();
    Node b = start();
    join(a, b);
    a.add(freePort());

    a.close();
    b.close();

    eventually()
        .pollInSameThread()
        .untilAsserted(
            () ->
                assertThat(Thread.getAllStackTraces().keySet())
                    .filteredOn(thread -> !before.contains(thread))
                    .isEmpty());
  }

  @Test
  void aPushThatComesLateOrTwiceOrWithoutProofIsDiscarded() throws Exception {
    Queue<Byte> received = new ConcurrentLinkedQueue<>();
    Node a =
        start(
            (self, port, folder, ignored) ->
                starter().start(self, port, folder, message -> received.add(message[0])),
            1,
            freePort());
    try (Endpoint peer = caller()) {
      SequencePushConsumer consumer = consumerOf(a, peer);
      StructuredEvent altered = event(peer, 9);
      ChannelEvents.message(altered)[0]++;
      for (StructuredEvent unproven :
          List.of(
              altered,
              event(peer, 9, ClusterSecret.NONE),
              event(peer, 9, ClusterSecret.of("d".repeat(32))))) {
        assertThatThrownBy(() -> consumer.push_structured_events(new StructuredEvent[] {unproven}))
            .isInstanceOf(NO_PERMISSION.class);
      }
      for (int number : List.of(1, 3, 2, 3, 4)) {
        consumer.push_structured_events(new StructuredEvent[] {event(peer, number)});
      }
    }

    assertThat(received).map(Byte::intValue).containsExactly(1, 3, 4);
  }

  @Test
  void anEventThatHoldsAValueIsRefusedUnread() throws Exception {
    Node a = start();
    try (Endpoint peer = caller()) {
      StructuredEvent event = event(peer, 1);
      event.remainder_of_body = peer.orb().create_any();
      event.remainder_of_body.insert_Value(
          (Serializable) null,
          peer.orb()
              .create_value_tc(
                  "RMI:java.util.HashMap:0",
                  "HashMap",
                  (short) 0,
                  null,
                  new org.omg.CORBA.ValueMember[0]));

      assertThatThrownBy(
              () -> consumerOf(a, peer).push_structured_events(new StructuredEvent[] {event}))
          .isInstanceOf(MARSHAL.class)
          .hasMessageContaining("not an event of a PIMS channel");
    }
  }

  @Test
  void theServiceTakesNoOrdersFromTheNetwork() throws Exception {
    Node a = start();
    try (Endpoint peer = caller()) {
      EventChannelFactory factory =
          EventChannelFactoryHelper.narrow(locate(a, peer, "NotificationService"));

      assertThatThrownBy(
              () -> factory.create_channel(new Property[0], new Property[0], new IntHolder()))
          .isInstanceOf(BAD_OPERATION.class);
    }
  }

  private static Endpoint caller() {
    return Endpoint.calling(1 << 20, Duration.ofMinutes(1));
  }

  private static StructuredEvent event(Endpoint peer, int number) {
    return event(peer, number, PROTECTION.cluster());
  }

  private static StructuredEvent event(Endpoint peer, int number, ClusterSecret secret) {
    return ChannelEvents.of(
        peer.orb(),
        ChannelEvents.type(Lane.ADMIN, ChannelEvents.EVERYONE),
        7,
        number,
        new byte[] {(byte) number},
        secret);
  }

  private static SequencePushConsumer consumerOf(Node node, Endpoint peer) {
    return SequencePushConsumerHelper.narrow(
        locate(node, peer, ChannelEvents.consumerKey(node.self)));
  }

  private static org.omg.CORBA.Object locate(Node node, Endpoint peer, String key) {
    return peer.locate(
        new InetSocketAddress(InetAddress.getLoopbackAddress(), node.port + 2),
        key.getBytes(US_ASCII));
  }
}
