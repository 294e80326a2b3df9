package io.pims.server.session;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.registry.RegistryException;
import io.pims.store.ObjectStore;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.Triple;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SessionsWithoutSocketsTest {
  private static final String AT_ORIGIN = "'pos':[0,0],'aura':5";

  @TempDir private Path folder;
  private HubRig rig;

  @BeforeEach
  void start() throws RegistryException {
    rig = new HubRig(folder, Limits.DEFAULT.with(Limit.PAIRS, 1000));
  }

  @AfterEach
  void stop() {
    rig.close();
  }

  @Test
  void objectsOutlastAConnectionByTheLingerAndPersistentOnesForEver() {
    var client = rig.connect("'linger':3");
    client.register(AT_ORIGIN);
    String kept = client.register(AT_ORIGIN + ",'persistent':true");
    client.inbox.disconnected();
    rig.runFor(ofMillis(2980));
    assertThat(rig.engine.store().size()).isEqualTo(2);

    rig.runFor(ofMillis(60));
    assertThat(rig.engine.store().size()).isEqualTo(1);
    rig.runFor(ofSeconds(60));
    assertThat(client.resume().welcome.objects()).containsExactly(kept);
  }

  @Test
  void silenceIsCountedFromTheLastMessage() {
    var client = rig.connect("'timeout':1");
    rig.runFor(ofMillis(900));
    client.ask("'op':'ping'");
    rig.runFor(ofMillis(980));
    assertThat(client.isClosed).isFalse();

    rig.runFor(ofMillis(80));
    assertThat(client.isClosed).isTrue();
    assertThat(client.all(Delivery.Error.class).get(0).message()).contains("timeout of 1 s");
  }

  @Test
  void underFlushDeliveriesWaitForTheNextMoveOrForTheTime() {
    var watcher = rig.connect("'flush':500");
    String eye = watcher.register(AT_ORIGIN);
    var mover = rig.connect("'linger':0");
    String walker = mover.register(AT_ORIGIN);
    rig.runFor(ofMillis(480));
    assertThat(watcher.all(Delivery.Enter.class)).isEmpty();
    rig.runFor(ofMillis(20));
    assertThat(watcher.all(Delivery.Enter.class)).hasSize(1);

    mover.move(walker, 1);
    rig.runFor(ofMillis(100));
    assertThat(watcher.all(Delivery.Update.class)).isEmpty();
    watcher.move(eye, 1);
    rig.runFor(ofMillis(20));
    assertThat(watcher.all(Delivery.Update.class)).hasSize(1);
  }

  @Test
  void aClientWithoutRoomGetsOnlyTheNewestAndItsSyncIsAnsweredBehindThat() {
    var watcher = rig.connect("'linger':0");
    watcher.register(AT_ORIGIN);
    var mover = rig.connect("'linger':0");
    String walker = mover.register(AT_ORIGIN);
    watcher.received.clear();
    watcher.hasRoom = false;
    watcher.send("'op':'sync','req':1");
    watcher.send("'op':'ping','req':2");
    for (int x = 1; x <= 5; x++) {
      mover.move(walker, x);
      rig.runFor(ofMillis(20));
    }
    assertThat(watcher.received).isEmpty();

    watcher.hasRoom = true;
    watcher.inbox.roomAvailable();
    rig.runFor(ofMillis(40));
    assertThat(watcher.received)
        .containsExactly(
            new Delivery.Update(walker, new Triple(5, 0, 0), null, null),
            new Delivery.Ok(BigInteger.ONE),
            new Delivery.Ok(BigInteger.TWO));
  }

  @Test
  void aClientThatWritesAllItsSyncsBeforeItReadsIsNotDeadlocked() {
    var script = rig.connect("'linger':0");
    script.received.clear();
    script.hasRoom = false;
    IntStream.range(0, 1000).forEach(i -> script.send("'op':'sync','req':" + i));
    assertThat(script.inbox.isFull()).isTrue();
    rig.runUntil(() -> !script.inbox.isFull());

    script.hasRoom = true;
    script.inbox.roomAvailable();
    rig.runUntil(() -> script.received.size() == 1000);
    assertThat(script.received).map(answer -> answer.req().intValue()).isSorted();
  }

  @Test
  void aBudgetIsKeptByWhatWasReallyWritten() {
    var watcher = rig.connect("'budget':1000");
    watcher.register(AT_ORIGIN);
    var mover = rig.connect("'linger':0");
    String walker = mover.register(AT_ORIGIN);
    for (int step = 1; step <= 500; step++) {
      mover.move(walker, step / 100.0);
      rig.runFor(ofMillis(20));
    }

    assertThat(watcher.all(Delivery.Update.class)).as("50 bytes each").hasSizeBetween(199, 201);
  }

  @Test
  void sweptMovesThroughACrowdAreSpreadOverTicksWhileABystanderIsServed() {
    var crowd = rig.connect("'linger':0");
    crowd.offer(5000, i -> "'pos':[%d,%d],'emits':{'presence':0}".formatted(i, 5001 + i % 2));
    var gunner = rig.connect("'linger':0");
    Delivery answer = gunner.offer(400, i -> "'pos':[0,0],'senses':{'presence':0},'swept':true");
    List<String> bullets = ((Delivery.Registered) answer).ids();
    gunner.send(
        bullets.stream()
            .map("{'id':'%s','pos':[6000,5500]}"::formatted)
            .collect(Collectors.joining(",", "'op':'move','moves':[", "]")));
    ObjectStore store = rig.engine.store();
    LongSupplier arrived = () -> bullets.stream().filter(id -> store.x(store.find(id)) > 0).count();

    assertThat(crowd.ask("'op':'ping'")).isInstanceOf(Delivery.Ok.class);
    assertThat(arrived.getAsLong()).isBetween(1L, 50L);
    gunner.ask("'op':'ping'");
    assertThat(arrived.getAsLong()).isEqualTo(400);
  }

  @Test
  void aDeregistrationIsAnsweredAfterItsOwnLeaves() {
    var client = rig.connect("'linger':0");
    String id = client.register(AT_ORIGIN);
    client.register(AT_ORIGIN);
    client.received.clear();
    client.ask("'op':'deregister','ids':['" + id + "']");

    assertThat(client.received)
        .hasExactlyElementsOfTypes(Delivery.Leave.class, Delivery.Leave.class, Delivery.Ok.class);
  }

  @Test
  void aChangeThatWouldPassThePairLimitIsRefusedAndChangesNothing() {
    var client = rig.connect("'linger':0");
    client.offer(600, i -> "'pos':[%d,9],'aura':0".formatted(i));
    String id = client.register("'pos':[0,0],'aura':0");

    Delivery answer = client.ask("'op':'change','id':'" + id + "','aura':1e6");
    assertThat(((Delivery.Error) answer).code()).isEqualTo(ErrorCode.LIMIT);
    rig.runFor(ofMillis(20));
    assertThat(rig.engine.visibility().pairCount()).isZero();
    assertThat(client.ask("'op':'change','id':'" + id + "','aura':100"))
        .isInstanceOf(Delivery.Ok.class);
  }

  @Test
  void whenMovesFillTheViewsTheirOwnerIsEvictedAndItsPersistentObjectsWaitForRoom()
      throws RegistryException {
    var bystander = rig.connect("'linger':60");
    bystander.offer(2, i -> AT_ORIGIN + ",'persistent':true");
    var greedy = rig.connect("'linger':60");
    greedy.register("'pos':[0,500],'aura':1");
    Delivery answer =
        greedy.offer(50, i -> "'pos':[%d,99],'aura':1,'persistent':true".formatted(9 * i));
    List<String> ids = ((Delivery.Registered) answer).ids();
    ids.forEach(id -> greedy.move(id, 100));
    rig.runFor(ofSeconds(30));

    assertThat(greedy.isClosed).isTrue();
    assertThat(greedy.all(Delivery.Error.class).get(0).code()).isEqualTo(ErrorCode.LIMIT);
    assertThat(bystander.isClosed).isFalse();
    assertThat(bystander.all(Delivery.Leave.class)).isEmpty();
    assertThat(rig.engine.visibility().pairCount()).isEqualTo(2);

    rig.close();
    start();
    rig.runFor(ofMillis(100));
    assertThat(rig.engine.visibility().pairCount()).as("after a restart").isEqualTo(2);
    var back = rig.connect("'resume':'" + greedy.welcome.resume() + "'");
    assertThat(back.welcome.objects()).isEqualTo(ids);
    IntStream.range(0, 48).forEach(i -> back.move(ids.get(i), 1000 + 9 * i));
    rig.runFor(ofSeconds(11));
    assertThat(back.all(Delivery.Enter.class)).as("the two that stayed together").hasSize(2);
  }
}
