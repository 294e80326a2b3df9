package io.pims.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.engine.tick.Pipeline;
import io.pims.link.Lane;
import io.pims.predict.PeerClock;
import io.pims.predict.Predictor;
import io.pims.predict.Timing;
import io.pims.replication.Replication;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Several engines on one virtual clock, joined by lanes that delay, and on request lose, messages.
 */
final class VirtualCluster {
  static final long MILLIS = 1_000_000;
  static final long SECONDS = 1000 * MILLIS;

  final List<Node> nodes = new ArrayList<>();
  final EngineSettings settings;
  final Random random;
  long now;
  long minDelay = MILLIS;
  long maxDelay = MILLIS;
  double lossRate;
  long messagesLost;
  BiPredicate<Node, Node> cut = (from, to) -> false;
  BiFunction<Timing, PeerClock, Predictor> predictors = Predictor::new;
  Consumer<Node> afterTick = node -> {};

  private final PriorityQueue<Action> agenda =
      new PriorityQueue<>(Comparator.comparingLong(Action::at).thenComparingLong(Action::order));
  private long actions;

  private record Action(long at, long order, Runnable run) {}

  VirtualCluster(long seed, EngineSettings settings) {
    random = new Random(seed);
    this.settings = settings;
  }

  VirtualCluster(long seed) {
    this(seed, EngineSettings.defaults());
  }

  long tickNanos() {
    return settings.tick().toNanos();
  }

  Node start() {
    Node node = new Node();
    nodes.add(node);
    after(random.nextLong(tickNanos()), node::tick);
    return node;
  }

  /** Starts {@code count} more engines, and runs until every engine has found every other. */
  void form(int count) {
    for (int i = 0; i < count; i++) {
      start();
    }
    awaitFormed();
  }

  void awaitFormed() {
    runUntil(() -> nodes.stream().allMatch(node -> node.engine.peers() == nodes.size() - 1));
  }

  void kill(Node node) {
    nodes.remove(node);
  }

  void after(long delay, Runnable action) {
    agenda.add(new Action(now + delay, actions++, action));
  }

  void runFor(long nanos) {
    long end = now + nanos;
    while (!agenda.isEmpty() && agenda.peek().at() <= end) {
      step();
    }
    now = end;
  }

  void runUntil(BooleanSupplier condition) {
    long deadline = now + 60 * SECONDS;
    while (!condition.getAsBoolean()) {
      assertThat(now).as("virtual time spent waiting").isLessThan(deadline);
      step();
    }
  }

  /** One sync on every engine, all at once. */
  void sync() {
    long[] tickets = nodes.stream().mapToLong(node -> node.engine.requestSync()).toArray();
    runUntil(
        () ->
            IntStream.range(0, tickets.length)
                .allMatch(i -> nodes.get(i).engine.syncedUpTo() >= tickets[i]));
  }

  long count(EngineCounter... counters) {
    return nodes.stream()
        .mapToLong(node -> Arrays.stream(counters).mapToLong(node.engine::count).sum())
        .sum();
  }

  long records() {
    return count(
        EngineCounter.PUM_RECORDS,
        EngineCounter.LOCAL_APUM_RECORDS,
        EngineCounter.ADMIN_APUM_RECORDS);
  }

  private void step() {
    Action action = agenda.remove();
    now = action.at();
    action.run().run();
  }

  /** One engine, with a clock that starts anywhere and runs slightly fast or slow. */
  final class Node implements ChannelOutput {
    final long id = random.nextLong();
    final Engine engine =
        new Engine(
            new Pipeline<>(
                new Replication.Settings(id, settings.timing(), Engine.lanesOf(this), predictors)));
    final List<byte[]> inbox = new ArrayList<>();

    /** As under SIGSTOP: messages pile up, and its clock runs on. */
    boolean paused;

    private final long clockOffset = random.nextLong();
    private final double clockRate = 1 + random.nextDouble(-1e-4, 1e-4);
    private final Map<List<Object>, Long> laneFreeAt = new HashMap<>();

    @Override
    public void admin(byte[] message) {
      nodes.forEach(to -> send(to, Lane.ADMIN, message));
    }

    @Override
    public void apum(long to, byte[] message) {
      nodes.stream().filter(node -> node.id == to).forEach(node -> send(node, Lane.APUM, message));
    }

    @Override
    public void pum(long to, byte[] message) {
      nodes.stream().filter(node -> node.id == to).forEach(node -> send(node, Lane.PUM, message));
    }

    private void send(Node to, Lane lane, byte[] message) {
      if (to.id == id) {
        return;
      }
      if (cut.test(this, to) || random.nextDouble() < lossRate) {
        messagesLost++;
        return;
      }
      long arrival = now + random.nextLong(minDelay, maxDelay + 1);
      arrival = laneFreeAt.merge(List.of(to.id, lane), arrival, Math::max);
      after(arrival - now, () -> to.inbox.add(message));
    }

    private void tick() {
      if (!nodes.contains(this)) {
        return;
      }
      if (paused) {
        after(tickNanos(), this::tick);
        return;
      }
      long clock = clockOffset + (long) (now * clockRate);
      inbox.forEach(message -> engine.receive(message, clock));
      inbox.clear();
      engine.tick(clock);
      afterTick.accept(this);
      after(tickNanos(), this::tick);
    }
  }
}
