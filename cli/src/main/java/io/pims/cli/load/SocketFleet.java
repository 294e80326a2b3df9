package io.pims.cli.load;

import io.pims.cli.cluster.TransportKind;
import io.pims.cli.workload.Plan;
import io.pims.cli.workload.Script;
import io.pims.wire.Command;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Thousands of binary or JSON clients on one thread, which leaves the processor to the servers. */
public final class SocketFleet implements Fleet {
  /** So that no server's queue of connections to accept overflows. */
  private static final int MOST_UNANSWERED = 256;

  /** What the callers have in common. */
  static final class Shared {
    final Plan plan;
    final Audience audience;
    int unanswered;
    private final int updatesPerSample;
    private int updatesToNextSample;
    private int updatesPassedOver;

    private Shared(Plan plan, Audience audience, int updatesPerSample) {
      this.plan = plan;
      this.audience = audience;
      this.updatesPerSample = updatesPerSample;
    }

    /** Whether to read the update that has come. */
    boolean wantsUpdate() {
      if (--updatesToNextSample > 0) {
        updatesPassedOver++;
        return false;
      }
      updatesToNextSample = updatesPerSample;
      return true;
    }
  }

  private final Commands commands;
  private final Plan plan;
  private final Shared shared;
  private final Switchboard switchboard = new Switchboard();
  private final List<Caller> callers = new ArrayList<>();
  private final List<Switchboard.Line> lines = new ArrayList<>();

  private SocketFleet(Script script, Venue venue, Audience audience, int updatesPerSample) {
    commands = new Commands(script, venue);
    plan = script.plan();
    shared = new Shared(plan, audience, updatesPerSample);
  }

  public static boolean suits(Venue venue) {
    return !venue.tls().isOn()
        && (venue.transport() == TransportKind.TCP || venue.transport() == TransportKind.JSON);
  }

  /** Of every {@code updatesPerSample} updates, one is read and the rest are only counted. */
  public static SocketFleet connect(
      Script script, Venue venue, Audience audience, int updatesPerSample) {
    SocketFleet fleet = new SocketFleet(script, venue, audience, updatesPerSample);
    try {
      fleet.register(venue);
      return fleet;
    } catch (RuntimeException e) {
      fleet.close();
      throw e;
    }
  }

  @Override
  public void call(int client, int step) {
    send(client, commands.move(client, callers.get(client).ids, step));
  }

  @Override
  public void listen(long nanos) {
    switchboard.listen(nanos);
    shared.audience.passedOver(shared.updatesPassedOver);
    shared.updatesPassedOver = 0;
  }

  @Override
  public void settle() {
    for (int round = 0; round < 2; round++) {
      IntStream.range(0, plan.clients()).forEach(client -> ask(client, new Command.Sync(null)));
      switchboard.listenUntil(() -> shared.unanswered == 0);
    }
  }

  @Override
  public int serverOf(int client) {
    return plan.serverOf(client);
  }

  public long bytes() {
    return switchboard.bytes();
  }

  /** The servers remove the objects when their linger has passed. */
  @Override
  public void close() {
    switchboard.close();
  }

  private void register(Venue venue) {

    Map<String, Integer> objectsById = new HashMap<>();
    List<Int2IntMap> handles =
        Stream.<Int2IntMap>generate(Int2IntOpenHashMap::new).limit(plan.servers()).toList();
    for (int client = 0; client < plan.clients(); client++) {
      int server = plan.serverOf(client);
      callers.add(
          venue.transport() == TransportKind.JSON
              ? new LineCaller(shared, client, objectsById)
              : new FrameCaller(shared, client, handles.get(server)));
      lines.add(switchboard.connect(venue.servers().get(server), callers.get(client)));
      send(client, commands.hello());
      ask(client, commands.register(client));
      switchboard.listenUntil(() -> shared.unanswered < MOST_UNANSWERED);
    }
    switchboard.listenUntil(() -> shared.unanswered == 0);
    settle();
  }

  private void send(int client, Command command) {
    lines.get(client).write(callers.get(client).encode(command));
  }

  private void ask(int client, Command command) {
    shared.unanswered++;
    send(client, command);
  }
}
