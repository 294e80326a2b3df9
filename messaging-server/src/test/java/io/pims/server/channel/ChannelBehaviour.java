package io.pims.server.channel;

import static io.pims.server.channel.Node.Kind.ADMIN;
import static io.pims.server.channel.Node.Kind.APUM;
import static io.pims.server.channel.Node.Kind.PUM;
import static io.pims.server.channel.Node.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.server.channel.Node.Kind;
import io.pims.server.channel.Node.Starter;
import io.pims.testing.ChildJvm;
import io.pims.testing.FreePorts;
import io.pims.testing.Relay;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What every channel does. */
public abstract class ChannelBehaviour {
  private static final int LARGEST = 128 << 10;

  private final Random random = new Random(1);
  private final List<Node> nodes = new ArrayList<>();
  private final List<Process> children = new ArrayList<>();

  @TempDir protected Path data;

  protected abstract Starter starter();

  @AfterEach
  void stopAll() {
    children.forEach(child -> child.destroyForcibly().onExit().join());
    nodes.forEach(Node::close);
  }

  @Test
  void eachLaneKeepsOrderAndReachesOnlyItsReceivers() throws Exception {
    Node a = start(starter(), Long.MIN_VALUE, freePort());
    Node b = start(starter(), -1, freePort());
    Node c = start(starter(), Long.MAX_VALUE, freePort());
    join(a, b, c);
    int count = 3000;

    for (int i = 0; i < count; i++) {
      int size = i % 300 == 0 ? LARGEST : random.nextInt(100);
      a.send(ADMIN, 0, i, size);
      a.send(PUM, b.self, i, size);
      a.send(APUM, c.self, i, size);
    }

    awaitNumbers(b, ADMIN, a, count);
    awaitNumbers(c, ADMIN, a, count);
    awaitNumbers(b, PUM, a, count);
    awaitNumbers(c, APUM, a, count);
    assertThat(a.numbers(ADMIN, a.self)).isEmpty();
    assertThat(b.numbers(APUM, a.self)).isEmpty();
    assertThat(c.numbers(PUM, a.self)).isEmpty();
  }

  @Test
  void aMemberMayBeAddedBeforeItRuns() throws Exception {
    Node a = start();
    int port = freePort();
    a.add(port);
    a.send(PUM, 42, 0, 0);
    eventually().until(() -> a.channel.dropped() == 1);

    Node b = start(starter(), 42, port);
    b.add(a.port);

    awaitMesh(a, b);
  }

  @Test
  void formedClustersMerge() throws Exception {
    Node[] all = {start(), start(), start(), start()};
    join(all[0], all[1]);
    join(all[2], all[3]);

    join(all);
  }

  @Test
  void aMemberUnderTwoNamesGetsEachMessageOnce() throws Exception {
    Node a = start();
    Node b = start();
    a.channel.addMember(InetSocketAddress.createUnresolved("localhost", b.port));
    join(a, b);

    IntStream.range(0, 100).forEach(i -> a.send(ADMIN, 0, i, 0));

    awaitMesh(a, b);
    awaitNumbers(b, ADMIN, a, 100);
  }

  @Test
  void closeSendsWhatWaitsAndFreesThePort() throws Exception {
    Node a = start();
    Node b = start();
    join(a, b);

    IntStream.range(0, 100).forEach(i -> a.send(PUM, b.self, i, 0));
    a.close();

    awaitNumbers(b, PUM, a, 100);
    long dropped = a.channel.dropped();
    a.send(ADMIN, 0, 0, 0);
    a.add(freePort());
    assertThat(a.channel.dropped()).isEqualTo(dropped + 1);
    join(b, start(starter(), random.nextLong(), a.port));
  }

  @Test
  void aPortInUseIsNamed() throws Exception {
    Node a = start();

    assertThatThrownBy(() -> start(starter(), 1, a.port))
        .isInstanceOf(IOException.class)
        .hasMessageMatching(".*:(%d|%d)\\b.*in use.*".formatted(a.port + 2, a.port + 3));
  }

  @Test
  void aKilledServerComesBackOrStaysAway() throws Exception {
    Node a = start();
    Node b = start();
    int port = freePort();
    for (long self = 1; self <= 2; self++) {
      Process child = startChild(self, port, a, b);
      join(a, b);

      child.destroyForcibly().waitFor();

      a.send(PUM, self, 0, 0);
      awaitMesh(a, b);
    }
    Node back = start(starter(), 3, port);
    join(a, b, back);
    assertThat(back.numbers(PUM, a.self)).as("what was meant for earlier runs").isEmpty();
  }

  @Test
  void aStoppedServerStallsNoOneAndCatchesUp() throws Exception {
    Node a = start();
    Node b = start();
    join(a, b);
    Process child = startChild(1, freePort(), a, b);
    long droppedBefore = a.channel.dropped();

    signal(child, "STOP");
    int rounds = 12;
    for (int round = 0; round < rounds; round++) {
      IntStream.range(0, 64).forEach(i -> a.send(PUM, 1, i, LARGEST));
      a.send(PUM, b.self, round, 0);
      a.send(ADMIN, 0, round, 0);
      awaitNumbers(b, PUM, a, round + 1);
    }

    awaitNumbers(b, ADMIN, a, rounds);
    assertThat(a.channel.dropped() - droppedBefore)
        .as("of 96 MiB, at least half is shed")
        .isGreaterThan(rounds * 32L);
    awaitCutOff(a);
    signal(child, "CONT");
    a.awaitAnswerFrom(1);
    b.awaitAnswerFrom(1);
  }

  @Test
  void serversFindEachOtherAgainAfterAPartition() throws Exception {
    Node a = start();
    Node b = start();
    List<Relay> relays = new ArrayList<>();
    try {
      a.add(relayTo(b, relays));
      b.add(relayTo(a, relays));
      awaitMesh(a, b);

      relays.forEach(Relay::silenceConnections);
      a.send(PUM, b.self, 0, 0);
      awaitMesh(a, b);
      a.send(PUM, b.self, 1, 0);

      eventually().until(() -> !b.numbers(PUM, a.self).isEmpty());
      assertThat(b.numbers(PUM, a.self)).as("the first fell into the partition").containsExactly(1);
    } finally {
      for (Relay relay : relays) {
        relay.close();
      }
    }
  }

  /** Returns a base port whose IIOP and JMS ports lead to the node. */
  private static int relayTo(Node node, List<Relay> relays) throws IOException {
    int port = FreePorts.block(4);
    relays.add(new Relay(port + 2, node.port + 2));
    relays.add(new Relay(port + 3, node.port + 3));
    return port;
  }

  /** Waits until the node, which has one live peer, has given up on its stopped one. */
  protected abstract void awaitCutOff(Node node);

  protected final Node start() throws IOException {
    return start(starter(), random.nextLong(), freePort());
  }

  protected final Node start(Starter starter, long self, int port) throws IOException {
    var node = new Node(starter, self, port, data);
    nodes.add(node);
    return node;
  }

  protected static int freePort() {
    return FreePorts.block(4);
  }

  /** Has each node add every node, itself too, and waits until all lanes are open. */
  protected static void join(Node... members) {
    for (Node node : members) {
      for (Node other : members) {
        node.add(other.port);
      }
    }
    awaitMesh(members);
  }

  protected static void awaitMesh(Node... members) {
    for (Node node : members) {
      for (Node other : members) {
        if (other != node) {
          node.awaitAnswerFrom(other.self);
        }
      }
    }
  }

  private static void awaitNumbers(Node receiver, Kind kind, Node sender, int count) {
    eventually().until(() -> receiver.numbers(kind, sender.self).size() >= count);
    assertThat(receiver.numbers(kind, sender.self))
        .isEqualTo(IntStream.range(0, count).boxed().toList());
  }

  private Process startChild(long self, int port, Node a, Node b) throws IOException {
    Object[] args = {starter().getClass().getName(), self, port, data, a.port, b.port};
    Process child =
        ChildJvm.start(
            Node.class, List.of(args).stream().map(String::valueOf).toArray(String[]::new));
    children.add(child);
    for (Node node : List.of(a, b)) {
      node.add(port);
      node.awaitAnswerFrom(self);
    }
    return child;
  }

  private static void signal(Process child, String name) throws Exception {
    String command = "kill -" + name + " " + child.pid();
    assertThat(new ProcessBuilder("sh", "-c", command).start().waitFor()).isZero();
  }
}
