package io.pims.server.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pims.engine.tick.Pipeline;
import io.pims.predict.Timing;
import io.pims.registry.Registry;
import io.pims.registry.RegistryException;
import io.pims.server.access.TokenVerifier;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.egress.ClientEndpoint;
import io.pims.server.egress.Outgoing;
import io.pims.server.ingress.Doorbell;
import io.pims.server.ingress.Inbox;
import io.pims.server.loop.PeerInbox;
import io.pims.server.loop.ServerTurn;
import io.pims.server.registry.RegistryWriter;
import io.pims.server.timer.Timers;
import io.pims.wire.Delivery;
import io.pims.wire.Limits;
import io.pims.wire.json.JsonCommandDecoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A server without sockets or threads but the registry's, on a clock that the test moves. */
final class HubRig implements AutoCloseable {
  private static final long TICK_NANOS = 20_000_000;

  private static final Executor SAME_THREAD = Runnable::run;

  final Pipeline<Session> engine = Pipeline.alone(new Timing(0.02, 10, 20));
  final Metrics metrics = new Metrics();
  private final Registry registry;
  private final RegistryWriter writer;
  private final JsonCommandDecoder decoder;
  final Hub hub;
  private final ServerTurn turn;
  private long nowNanos = System.nanoTime();

  HubRig(Path folder, Limits limits) throws RegistryException {
    Doorbell doorbell = new Doorbell();
    Timers timers = new Timers(nowNanos);
    registry = Registry.openEmbedded(folder);
    writer = new RegistryWriter(registry, doorbell, metrics);
    decoder = new JsonCommandDecoder(limits);
    var settings = new Hub.Settings("s", limits, TokenVerifier.OPEN, () -> nowNanos);
    hub = new Hub(settings, engine, writer, timers, doorbell, metrics, handle -> {});
    hub.restore(registry.recover());
    turn =
        new ServerTurn(engine, new PeerInbox(doorbell, metrics), writer, hub, timers, unused -> {});
  }

  void runFor(Duration time) {
    for (long left = time.toNanos(); left > 0; left -= TICK_NANOS) {
      turn.run(nowNanos += TICK_NANOS, true);
    }
  }

  /** Ticks with the clock standing still, as the registry's thread takes real time. */
  void runUntil(BooleanSupplier condition) {
    await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(1))
        .atMost(Duration.ofSeconds(30))
        .until(() -> turn.run(nowNanos, true) && condition.getAsBoolean());
  }

  TestClient connect(String helloFields) {
    TestClient endpoint = new TestClient();
    endpoint.welcome = (Delivery.Welcome) endpoint.ask("'op':'hello'," + helloFields);
    return endpoint;
  }

  @Override
  public void close() {
    writer.close();
    registry.close();
    metrics.close();
  }

  /** A client whose deliveries are written on the engine's thread, into a list. */
  final class TestClient implements ClientEndpoint {
    final List<Delivery> received = new ArrayList<>();
    final Inbox inbox = hub.connect(this);
    Delivery.Welcome welcome;
    boolean hasRoom = true;
    boolean isClosed;

    /** Takes the fields of a JSON message, with single quotes for double ones. */
    void send(String fields) {
      byte[] line = ("{" + fields.replace('\'', '"') + "}").getBytes(UTF_8);
      inbox.submit(decoder.decode(line, 0, line.length), line.length);
    }

    Delivery ask(String fields) {
      int before = received.size();
      send("'req':1," + fields);
      runUntil(() -> received.stream().skip(before).anyMatch(each -> each.req() != null));
      return received.stream().skip(before).filter(each -> each.req() != null).findFirst().get();
    }

    Delivery offer(int count, IntFunction<String> fields) {
      return ask(
          IntStream.range(0, count)
              .mapToObj(i -> "{" + fields.apply(i) + "}")
              .collect(Collectors.joining(",", "'op':'register','objects':[", "]")));
    }

    String register(String fields) {
      return ((Delivery.Registered) offer(1, i -> fields)).ids().get(0);
    }

    void move(String id, double x) {
      send("'op':'move','moves':[{'id':'" + id + "','pos':[" + x + ",0]}]");
    }

    <T> List<T> all(Class<T> kind) {
      return received.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    TestClient resume() {
      return connect("'resume':'" + welcome.resume() + "'");
    }

    @Override
    public Executor egressThread() {
      return SAME_THREAD;
    }

    @Override
    public boolean hasRoom() {
      return hasRoom;
    }

    @Override
    public void write(Outgoing message) {
      assertThat(isClosed).isFalse();
      received.add(message.delivery());
    }

    @Override
    public int sizeOf(Outgoing message) {
      return 50;
    }

    @Override
    public void flush() {}

    @Override
    public void setReading(boolean reading) {}

    @Override
    public void close() {
      isClosed = true;
    }
  }
}
