package io.pims.server;

import static io.pims.server.channel.Node.eventually;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pims.idl.Batch;
import io.pims.idl.Callback;
import io.pims.idl.CallbackHelper;
import io.pims.idl.CallbackOperations;
import io.pims.idl.CallbackPOA;
import io.pims.idl.Closed;
import io.pims.idl.Fault;
import io.pims.idl.Hello;
import io.pims.idl.IdsHolder;
import io.pims.idl.NewObject;
import io.pims.idl.Pum;
import io.pims.idl.Refused;
import io.pims.idl.Service;
import io.pims.idl.ServiceHelper;
import io.pims.idl.Session;
import io.pims.idl.SessionHelper;
import io.pims.transport.iiop.Endpoint;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.GivenFields;
import io.pims.wire.Motion;
import io.pims.wire.Triple;
import io.pims.wire.corba.IdlCommands;
import io.pims.wire.corba.IdlDeliveries;
import io.pims.wire.corba.IdlValues;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.jacorb.orb.Delegate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;
import org.omg.CORBA.OBJECT_NOT_EXIST;
import org.omg.CORBA.portable.ObjectImpl;

/**
 * Clients written against the IDL itself. The Java client's own use of it is in the suite for every
 * gateway.
 */
class CorbaGatewayTest {
  private static final double NEVER_MILLIS = 1e9;
  private static final int MESSAGE_BYTES = 1 << 20;
  private static TestServers servers;
  private static Path data;

  private final CountDownLatch testOver = new CountDownLatch(1);
  private Endpoint orb;
  private Service service;
  private String world;
  private int callbacks;

  @BeforeAll
  static void start(@TempDir Path folder) {
    data = folder;
    servers = new TestServers(folder, 2);
    servers.start(0);
  }

  @AfterAll
  static void stop() {
    servers.close();
  }

  @BeforeEach
  void connect(TestInfo test) throws IOException {
    world = test.getDisplayName();
    orb =
        Endpoint.listening(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            64 << 20,
            Duration.ofMinutes(1),
            Map.of());
    service = serviceOf(0);
  }

  @AfterEach
  void hangUp() {
    testOver.countDown();
    orb.close();
    servers.dropClients();
  }

  @Test
  void deliveriesRideOnTheRepliesToMoves() throws Exception {
    Session client = service.connect(hello(0), null).client;
    String eye = register(client, "eye");
    servers.connect(0).register(json("ball"));
    Pum[] moves =
        IdlCommands.pums(
            new Command.Move(
                null,
                List.of(
                    Motion.to(eye, new Triple(1, 0, 0)),
                    Motion.to("theirs", new Triple(0, 0, 0)))));

    List<Batch> replies = new ArrayList<>();
    eventually()
        .until(
            () ->
                replies.add(client.move(moves))
                    && lines(replies).containsAll(List.of("enter ball", "error UNKNOWN_OBJECT")));

    assertThat(replies)
        .map(batch -> batch.number)
        .isEqualTo(LongStream.range(2, 2 + replies.size()).boxed().toList());
  }

  @Test
  void anIdleClientGetsPushesOnlyAfterItsTimeout() throws Exception {
    Queue<Batch> soon = new ConcurrentLinkedQueue<>();
    Queue<Batch> never = new ConcurrentLinkedQueue<>();
    Session patient = service.connect(hello(NEVER_MILLIS), callback(never::add)).client;
    register(patient, "patient");
    register(service.connect(hello(50), callback(soon::add)).client, "prompt");

    eventually().until(() -> lines(soon).equals(List.of("enter patient")));

    assertThat(lines(never)).isEmpty();
    assertThat(lines(List.of(patient.poll()))).containsExactly("enter prompt");
  }

  @Test
  void aSyncBringsAClientThatPollsAViewOfAnySize() throws Exception {
    Session client = service.connect(hello(0), null).client;
    register(client, "eye");
    servers
        .connect(0)
        .registerAll(
            600,
            i ->
                "'world':'%s','pos':[0,0],'emits':{'presence':1},'state':'%s'"
                    .formatted(world, "s".repeat(1000)));

    assertThat(client.sync().deliveries).hasSize(600);
  }

  @Test
  void refusalsAreTypedAndTheSessionGoesOn() throws Exception {
    Hello future = hello(0);
    future.protocol = 2;
    assertRefused(() -> service.connect(future, null), "INVALID version must be 1, got 2");
    assertRefused(() -> service.connect(hello(-1), null), "INVALID flush must be");

    Session client = service.connect(hello(0), null).client;
    NewObject[] objects = objects("x");
    objects[0].with.aura[0] = -1;
    assertRefused(
        () -> client.register_objects(objects, new IdsHolder()),
        "INVALID objects[0].aura must be 0 or more, got -1");
    objects[0].name = new byte[MESSAGE_BYTES];
    assertRefused(
        () -> client.register_objects(objects, new IdsHolder()),
        "LIMIT a call's arguments must be at most");
    assertRefused(() -> client.deregister_objects(new String[] {"theirs"}), "UNKNOWN_OBJECT");

    client.deregister_objects(new String[] {register(client, "fine")});
  }

  @Test
  void aReferenceWithAnotherIdFindsNoSession() throws Exception {
    Session client = service.connect(hello(0), null).client;
    byte[] key = ((Delegate) ((ObjectImpl) client)._get_delegate()).getObjectKey().clone();
    assertThat(SessionHelper.unchecked_narrow(orb.locate(iiop(0), key)).poll().number).isOne();

    key[key.length - 1] ^= 1;

    assertThatThrownBy(SessionHelper.unchecked_narrow(orb.locate(iiop(0), key))::poll)
        .isInstanceOf(OBJECT_NOT_EXIST.class);
  }

  @Test
  void anIdleClientWhoseOrbHasGoneIsCleanedUp() throws Exception {
    register(service.connect(hello(NEVER_MILLIS), callback(batch -> {})).client, "doomed");
    JsonClient watcher = watcherOfOne();

    orb.close();

    assertThat(watcher.next().get("reason").asText()).isEqualTo("removed");
  }

  @Test
  void aClientThatStopsPollingIsCleanedUpAndToldWhy() throws Exception {
    Hello hello = hello(0);
    hello.timeout_s = 0.05;
    Session client = service.connect(hello, null).client;

    String timeouts = "pims_disconnects_total{reason=\"timeout\"}";
    eventually().until(() -> servers.metric(0, timeouts) > 0);

    eventually()
        .untilAsserted(
            () ->
                assertThatThrownBy(client::poll)
                    .isInstanceOfSatisfying(
                        Closed.class,
                        closed ->
                            assertThat(IdlValues.text(closed.why.message))
                                .contains("timeout of 0.05 s")));
  }

  @Test
  void stuckCallbacksHoldUpNoOtherClient() throws Exception {
    AtomicInteger stuck = new AtomicInteger();
    Callback endless =
        callback(
            batch -> {
              stuck.incrementAndGet();
              assertThatCode(testOver::await).doesNotThrowAnyException();
            });
    int count = 50;
    for (int i = 0; i < count; i++) {
      register(service.connect(hello(0), endless).client, "stuck");
    }
    eventually().until(() -> stuck.get() == count);

    Queue<Batch> pushed = new ConcurrentLinkedQueue<>();
    register(service.connect(hello(0), callback(pushed::add)).client, "healthy");

    eventually().until(() -> lines(pushed).size() >= count);
    assertThat(lines(pushed))
        .as("pushed before the stuck ones timed out")
        .containsOnly("enter stuck");
    assertThat(stuck).as("one call at a time").hasValue(count);
  }

  @Test
  void aCallbackIsCalledAtTheCallersAddressWhateverItsReferenceSays() throws Exception {
    Queue<Batch> pushed = new ConcurrentLinkedQueue<>();
    callback(pushed::add);
    var elsewhere = new InetSocketAddress(InetAddress.getByName("127.0.0.2"), orb.port());
    register(
        service.connect(
                hello(0),
                CallbackHelper.unchecked_narrow(orb.locate(elsewhere, "C1".getBytes(US_ASCII))))
            .client,
        "eye");

    servers.connect(0).register(json("ball"));

    eventually().until(() -> lines(pushed).equals(List.of("enter ball")));
  }

  @Test
  void theIorFileOutlastsARestartAndAShutdownLeavesAReasonAndNoThread() throws Exception {
    servers.start(1);
    String ior = Files.readString(data.resolve("s1").resolve("pims.ior")).strip();
    servers.stop(1);
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    servers.start(1, settings -> settings.channel(ChannelKind.CORBA));
    CompletableFuture<Fault> ended = new CompletableFuture<>();
    ServiceHelper.narrow(orb.orb().string_to_object(ior))
        .connect(hello(0), callback(batch -> {}, ended::complete));

    servers.stop(1);

    assertThat(IdlValues.text(ended.get().message)).isEqualTo("the server is shutting down");
    orb.close();
    eventually()
        .untilAsserted(
            () ->
                assertThat(Thread.getAllStackTraces().keySet())
                    .filteredOn(thread -> !before.contains(thread))
                    .map(Thread::getName)
                    .noneMatch(
                        name ->
                            name.matches(
                                "pims-(corba|iiop|channel).*|Request.*|AOM.*|Clock.*|ServerSocketListener")));
  }

  private static InetSocketAddress iiop(int server) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), servers.port(server) + 2);
  }

  private Service serviceOf(int server) {
    return ServiceHelper.narrow(orb.locate(iiop(server), "Pims".getBytes(US_ASCII)));
  }

  private static Hello hello(double flushMillis) {
    return new Hello(1, new byte[0], "", new double[] {0}, 0, flushMillis, 0);
  }

  private Callback callback(Consumer<Batch> onPush) {
    return callback(onPush, why -> {});
  }

  private Callback callback(Consumer<Batch> onPush, Consumer<Fault> onEnd) {
    CallbackPOA servant =
        new CallbackPOA() {
          @Override
          public void push(Batch batch) {
            onPush.accept(batch);
          }

          @Override
          public void ended(Fault why) {
            onEnd.accept(why);
          }
        };
    String ior =
        orb.publish("C" + ++callbacks, servant, CallbackOperations.class, Endpoint.Threads.POOLED);
    return CallbackHelper.narrow(orb.orb().string_to_object(ior));
  }

  private NewObject[] objects(String name) {
    NewObject[] objects =
        IdlCommands.objects(
            new Command.Register(null, List.of(GivenFields.of(new Triple(0, 0, 0), 5))));
    objects[0].name = IdlValues.text(name);
    objects[0].world = IdlValues.text(world);
    return objects;
  }

  private String register(Session client, String name) throws Refused, Closed {
    IdsHolder ids = new IdsHolder();
    client.register_objects(objects(name), ids);
    return ids.value[0];
  }

  private String json(String name) {
    return "'name':'%s','world':'%s','pos':[0,0],'aura':1".formatted(name, world);
  }

  private JsonClient watcherOfOne() {
    JsonClient watcher = servers.connect(0);
    watcher.register(json("watcher"));
    watcher.sync();
    assertThat(watcher.pairs).hasSize(1);
    return watcher;
  }

  private static List<String> lines(Collection<Batch> batches) {
    return batches.stream()
        .flatMap(batch -> Stream.of(batch.deliveries))
        .map(IdlDeliveries::delivery)
        .map(
            delivery ->
                delivery instanceof Delivery.Enter enter
                    ? "enter " + enter.name()
                    : delivery instanceof Delivery.Error error
                        ? "error " + error.code()
                        : delivery.toString())
        .toList();
  }

  private static void assertRefused(ThrowingCallable call, String start) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            Refused.class,
            refused ->
                assertThat(refused.why.code + " " + IdlValues.text(refused.why.message))
                    .startsWith(start));
  }
}
