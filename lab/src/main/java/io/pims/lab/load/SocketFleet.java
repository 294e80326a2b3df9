package io.pims.lab.load;

import io.pims.lab.cluster.TransportKind;
import io.pims.lab.lifecycle.Startup;
import io.pims.lab.workload.MovementScript;
import io.pims.lab.workload.RunPlan;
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
  /** Bounds registrations in flight, so that no server's accept queue overflows. */
  private static final int MAX_UNANSWERED = 256;

  /** The state that all of the fleet's clients use: unanswered requests and update sampling. */
  static final class FleetState {
    final RunPlan plan;
    final DeliveryObserver deliveries;
    int unanswered;
    private final int updatesPerSample;
    private int updatesToNextSample;
    private int updatesSkipped;

    private FleetState(RunPlan plan, DeliveryObserver deliveries, int updatesPerSample) {
      this.plan = plan;
      this.deliveries = deliveries;
      this.updatesPerSample = updatesPerSample;
    }

    /** Whether to decode the update that has just arrived, rather than only count it. */
    boolean wantsUpdate() {
      if (--updatesToNextSample > 0) {
        updatesSkipped++;
        return false;
      }
      updatesToNextSample = updatesPerSample;
      return true;
    }
  }

  private final ScriptCommands commands;
  private final RunPlan plan;
  private final FleetState fleet;
  private final SocketMultiplexer multiplexer = new SocketMultiplexer();
  private final List<SocketClient> clients = new ArrayList<>();
  private final List<SocketMultiplexer.ClientSocket> sockets = new ArrayList<>();

  private SocketFleet(
      MovementScript script, LoadTarget target, DeliveryObserver deliveries, int updatesPerSample) {
    commands = new ScriptCommands(script, target);
    plan = script.plan();
    fleet = new FleetState(plan, deliveries, updatesPerSample);
  }

  public static boolean supports(LoadTarget target) {
    return !target.tls().isOn()
        && (target.transport() == TransportKind.TCP || target.transport() == TransportKind.JSON);
  }

  /** Of every {@code updatesPerSample} updates, one is read and the rest are only counted. */
  public static SocketFleet connect(
      MovementScript script, LoadTarget target, DeliveryObserver deliveries, int updatesPerSample) {
    SocketFleet fleet = new SocketFleet(script, target, deliveries, updatesPerSample);
    Startup.runOrClose(() -> fleet.register(target), fleet::close);
    return fleet;
  }

  @Override
  public void call(int client, int step) {
    send(client, commands.move(client, clients.get(client).ids, step));
  }

  @Override
  public void listen(long nanos) {
    multiplexer.listen(nanos);
    fleet.deliveries.skipped(fleet.updatesSkipped);
    fleet.updatesSkipped = 0;
  }

  @Override
  public void settle() {
    for (int round = 0; round < 2; round++) {
      IntStream.range(0, plan.clients()).forEach(client -> ask(client, new Command.Sync(null)));
      multiplexer.listenUntil(() -> fleet.unanswered == 0);
    }
  }

  @Override
  public int serverOf(int client) {
    return plan.serverOf(client);
  }

  public long bytes() {
    return multiplexer.bytes();
  }

  /** Closes the sockets. The servers remove the objects when their linger has passed. */
  @Override
  public void close() {
    multiplexer.close();
  }

  private void register(LoadTarget target) {

    Map<String, Integer> objectsById = new HashMap<>();
    List<Int2IntMap> handles =
        Stream.<Int2IntMap>generate(Int2IntOpenHashMap::new).limit(plan.servers()).toList();
    for (int client = 0; client < plan.clients(); client++) {
      int server = plan.serverOf(client);
      clients.add(
          target.transport() == TransportKind.JSON
              ? new JsonSocketClient(fleet, client, objectsById)
              : new BinarySocketClient(fleet, client, handles.get(server)));
      sockets.add(multiplexer.connect(target.servers().get(server), clients.get(client)));
      send(client, commands.hello());
      ask(client, commands.register(client));
      multiplexer.listenUntil(() -> fleet.unanswered < MAX_UNANSWERED);
    }
    multiplexer.listenUntil(() -> fleet.unanswered == 0);
    settle();
  }

  private void send(int client, Command command) {
    sockets.get(client).write(clients.get(client).encode(command));
  }

  private void ask(int client, Command command) {
    fleet.unanswered++;
    send(client, command);
  }
}
