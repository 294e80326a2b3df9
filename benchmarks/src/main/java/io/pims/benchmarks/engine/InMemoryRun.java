package io.pims.benchmarks.engine;

import io.pims.engine.Body;
import io.pims.engine.ChannelOutput;
import io.pims.engine.Engine;
import io.pims.engine.EngineCounter;
import io.pims.engine.EngineSettings;
import io.pims.engine.LeaveReason;
import io.pims.engine.MovedBodies;
import io.pims.engine.ViewListener;
import io.pims.engine.Viewer;
import io.pims.lab.workload.MovementScript;
import io.pims.lab.workload.RunPlan;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Plays a script on engines in one thread. A message reaches its peer by the peer's next tick. */
final class InMemoryRun {
  private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  record Totals(
      long cpuNanos, long updates, long enters, long records, long adminRecords, long bytes) {
    Totals since(Totals earlier) {
      return new Totals(
          cpuNanos - earlier.cpuNanos,
          updates - earlier.updates,
          enters - earlier.enters,
          records - earlier.records,
          adminRecords - earlier.adminRecords,
          bytes - earlier.bytes);
    }
  }

  private final MovementScript script;
  private final RunPlan plan;
  private final List<Node> nodes = new ArrayList<>();
  private final List<Viewer> viewers = new ArrayList<>();
  private final List<Body> bodies = new ArrayList<>();
  private final List<Viewer> callers = new ArrayList<>();
  private long nowNanos = -TimeUnit.SECONDS.toNanos(1);
  private int step;
  private long updates;
  private long enters;
  private long bytes;

  InMemoryRun(MovementScript script, IntFunction<Profile> profiles) {
    this.script = script;
    plan = script.plan();
    IntStream.range(0, plan.servers()).forEach(server -> nodes.add(new Node(server)));
    for (int client = 0; client < plan.clients(); client++) {
      Node node = nodes.get(plan.serverOf(client));
      viewers.add(node.engine.viewer(node));
      for (int object = plan.firstObjectOf(client);
          object < plan.firstObjectOf(client + 1);
          object++) {
        Vector start =
            new Vector(script.at(object, 0, 0), script.at(object, 0, 1), script.at(object, 0, 2));
        bodies.add(
            node.engine.add(
                viewers.get(client),
                "o" + object,
                1,
                profiles.apply(object),
                new Situation(start, null, State.EMPTY)));
      }
    }
  }

  void playThrough(int lastStep) {
    while (step < lastStep) {
      step++;
      for (int client = 0; client < plan.clients(); client++) {
        while (nowNanos < plan.dueNanos(client, step)) {
          tick();
        }
        Engine engine = nodes.get(plan.serverOf(client)).engine;
        for (int object = plan.firstObjectOf(client);
            object < plan.firstObjectOf(client + 1);
            object++) {
          engine.move(
              bodies.get(object),
              script.at(object, step, 0),
              script.at(object, step, 1),
              script.at(object, step, 2));
        }
        callers.add(viewers.get(client));
      }
    }
  }

  Totals totals() {
    long admin = count(EngineCounter.ADMIN_APUM_RECORDS);
    long records =
        admin + count(EngineCounter.LOCAL_APUM_RECORDS) + count(EngineCounter.PUM_RECORDS);
    return new Totals(
        ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime(),
        updates,
        enters,
        records,
        admin,
        bytes);
  }

  private long count(EngineCounter counter) {
    return nodes.stream().mapToLong(node -> node.engine.count(counter)).sum();
  }

  private boolean countMoves(MovedBodies moved) {
    updates += moved.size();
    return true;
  }

  private void tick() {
    for (Node node : nodes) {
      node.arrived.forEach(message -> node.engine.receive(message, nowNanos));
      node.arrived.clear();
      node.engine.tick(nowNanos);
    }
    callers.forEach(
        viewer -> viewer.takeUpdates(this::countMoves, (seen, state, heading) -> ++updates > 0));
    callers.clear();
    nowNanos += TICK_NANOS;
  }

  private final class Node implements ChannelOutput, ViewListener {
    final int number;
    final Engine engine;
    final List<byte[]> arrived = new ArrayList<>();

    Node(int number) {
      this.number = number;
      engine = Engine.inCluster(number + 1L, EngineSettings.defaults(), this);
    }

    @Override
    public void admin(byte[] message) {
      nodes.stream()
          .filter(peer -> peer.number != number)
          .forEach(peer -> pum(peer.number + 1L, message));
    }

    @Override
    public void apum(long to, byte[] message) {
      pum(to, message);
    }

    @Override
    public void pum(long to, byte[] message) {
      bytes += message.length;
      nodes.get((int) to - 1).arrived.add(message);
    }

    @Override
    public void entered(Body observer, Body seen) {
      enters++;
    }

    @Override
    public void left(Body observer, Body seen, LeaveReason reason) {}
  }
}
