package io.pims.cli.load;

import io.pims.cli.cluster.TransportKind;
import io.pims.cli.workload.Plan;
import io.pims.cli.workload.Script;
import io.pims.wire.Command;
import io.pims.wire.Interest;
import io.pims.wire.Motion;
import io.pims.wire.ObjectSpec;
import io.pims.wire.Payload;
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

  private final Script script;
  private final Plan plan;
  private final Shared shared;
  private final Switchboard switchboard = new Switchboard();
  private final List<Caller> callers = new ArrayList<>();
  private final List<Switchboard.Line> lines = new ArrayList<>();

  private SocketFleet(Script script, Audience audience, int updatesPerSample) {
    this.script = script;
    plan = script.plan();
    shared = new Shared(plan, audience, updatesPerSample);
  }

  public static boolean speaks(TransportKind transport) {
    return transport == TransportKind.TCP || transport == TransportKind.JSON;
  }

  /** Of every {@code updatesPerSample} updates, one is read and the rest are only counted. */
  public static SocketFleet connect(
      Script script, Venue venue, Audience audience, int updatesPerSample) {
    SocketFleet fleet = new SocketFleet(script, audience, updatesPerSample);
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
    List<Motion> moves = new ArrayList<>();
    for (String id : callers.get(client).ids) {
      moves.add(Motion.to(id, script.position(plan.firstObjectOf(client) + moves.size(), step)));
    }
    send(client, new Command.Move(null, moves));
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
    double flushMillis = (double) plan.workload().flush().toMillis();
    Command.Hello usual = Command.Hello.DEFAULT;
    Command hello =
        new Command.Hello(
            null, usual.version(), null, null, usual.lingerSeconds(), 0, flushMillis, 0);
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
      send(client, hello);
      List<ObjectSpec> objects =
          IntStream.range(plan.firstObjectOf(client), plan.firstObjectOf(client + 1))
              .mapToObj(object -> describe(object, venue.world()))
              .toList();
      ask(client, new Command.Register(null, objects));
      switchboard.listenUntil(() -> shared.unanswered < MOST_UNANSWERED);
    }
    switchboard.listenUntil(() -> shared.unanswered == 0);
    settle();
  }

  private ObjectSpec describe(int object, String world) {
    return new ObjectSpec(
        Integer.toString(object),
        "",
        world,
        script.position(object, 0),
        script.aura(object),
        script.speed(object),
        Payload.EMPTY,
        null,
        false,
        Interest.NOT_GIVEN);
  }

  private void send(int client, Command command) {
    lines.get(client).write(callers.get(client).encode(command));
  }

  private void ask(int client, Command command) {
    shared.unanswered++;
    send(client, command);
  }
}
