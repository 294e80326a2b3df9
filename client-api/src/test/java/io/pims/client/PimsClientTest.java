package io.pims.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The client against a server that misbehaves on cue. The command's tests use real servers. */
class PimsClientTest {
  private static final ClientOptions DEFAULTS =
      ClientOptions.defaults().withReconnect(Duration.ZERO);
  private static final ClientOptions IMPATIENT = DEFAULTS.withAnswerTimeout(Duration.ofSeconds(1));
  private static final Listener DEAF = new Quiet();
  private static final NewObject BALL = NewObject.of(Vector.of(0, 0), 1);

  private final ScriptedServer server = new ScriptedServer();
  private volatile PimsClient client;

  PimsClientTest() throws IOException {}

  @AfterEach
  void hangUp() throws IOException {
    server.close();
  }

  @Test
  void optionsTravelInTheHello() throws IOException {
    client =
        server.welcome(
            DEFAULTS
                .withToken("t")
                .withResume("old")
                .withLinger(Duration.ofMillis(1500))
                .withSilenceTimeout(Duration.ofSeconds(9))
                .withFlush(Duration.ofMillis(250))
                .withBudget(5000),
            DEAF);
    assertThat(server.hello())
        .endsWith("'token':'t','resume':'old','linger':1.5,'timeout':9,'flush':250,'budget':5000}");
    assertThat(client.objects()).containsExactlyInAnyOrder("me", "mine");
    assertThat(client.resumeSecret()).isEqualTo("r");
  }

  @Test
  void anObjectStaysInViewUntilItsLastObserverLosesIt() throws IOException {
    client = server.welcome(DEFAULTS, DEAF);
    server.say("{'op':'enter','observer':'me','id':'x','name':'n','pos':[1,2,0],'state':'s'}");
    server.say("{'op':'enter','observer':'mine','id':'x','name':'n','pos':[1,2,0],'state':'s'}");
    server.say("\r\n{'op':'novelty','text':'" + "x".repeat(100_000) + "'}");
    server.say("{'op':'update','id':'x','pos':[3,4,0],'colour':1}");
    server.say("{'op':'leave','observer':'me','id':'x','reason':'range'}");
    server.settle(client);
    assertThat(client.viewOf("me")).isEmpty();
    assertThat(client.viewOf("mine")).containsOnlyKeys("x");
    assertThat(client.view().get("x").position()).isEqualTo(Vector.of(3, 4));
    assertThat(client.view().get("x").stateText()).isEqualTo("s");
    assertThatThrownBy(client.view()::clear).isInstanceOf(UnsupportedOperationException.class);

    server.say("{'op':'leave','observer':'mine','id':'x','reason':'lost'}");
    server.settle(client);
    assertThat(client.view()).isEmpty();
  }

  @Test
  void ownObjectsShowTheirLastMoveEvenIfAnOlderEnterCrossesIt() throws IOException {
    client = server.welcome(DEFAULTS, DEAF);
    client.move("mine", Vector.of(2, 0));
    server.hear();
    server.say("{'op':'enter','observer':'me','id':'mine','pos':[1,0,0]}");
    server.say("{'op':'enter','observer':'me','id':'theirs','pos':[1,0,0]}");
    server.settle(client);
    client.move(List.of(Move.inPlace("mine").withState("s"), Move.to("theirs", Vector.of(9, 9))));
    assertThat(client.view().get("mine").position()).isEqualTo(Vector.of(2, 0));
    assertThat(client.view().get("mine").stateText()).isEqualTo("s");
    assertThat(client.view().get("theirs").position()).isEqualTo(Vector.of(1, 0));
  }

  @Test
  void aChangeSendsOnlyWhatWasGiven() throws IOException {
    client = server.welcome(DEFAULTS, DEAF);
    Change change =
        Change.of("me")
            .withEmits(Map.of("radio", 9))
            .withView(Pacing.a3(120, 40, 90))
            .withSwept(true);
    CompletableFuture<Void> changed = CompletableFuture.runAsync(() -> client.change(change));
    assertThat(server.answer("'op':'ok'"))
        .contains("'emits':{'radio':9}", "'distance':120,'critical':40,'angle':90", "'swept':true")
        .doesNotContain("aura", "senses", "box", "margin");
    changed.join();
  }

  @Test
  void aResumeAndALostServerAreReportedAsGaps() throws IOException {
    List<String> gaps = new CopyOnWriteArrayList<>();
    Listener listener =
        new Quiet() {
          @Override
          public void onGap(String observer) {
            gaps.add(observer);
          }
        };
    client = server.welcome(DEFAULTS, listener);
    for (String reason : List.of("range", "lost")) {
      server.say("{'op':'enter','observer':'me','id':'x','pos':[1,2,0]}");
      server.say("{'op':'leave','observer':'me','id':'x','reason':'" + reason + "'}");
    }
    server.settle(client);
    assertThat(gaps).containsExactly("me", "mine", "me");
  }

  @Test
  void aBadValueThrowsAtItsCallAndNothingIsSent() throws IOException {
    client = server.welcome(DEFAULTS, DEAF);
    List<Move> moves =
        List.of(Move.to("me", Vector.of(1, 1)), Move.to("mine", Vector.of(Double.NaN, 0)));
    assertThatThrownBy(() -> client.move(moves))
        .isInstanceOf(RefusedException.class)
        .hasMessage("moves[1].pos[0] must be a number, got NaN");
    client.move("me", Vector.of(5, 6));
    assertThat(server.hear()).isEqualTo("{'op':'move','moves':[{'id':'me','pos':[5,6,0]}]}");
  }

  @Test
  void aSplitRegistrationIsUndoneWhenAPartIsRefused() throws IOException {
    client = server.welcome(DEFAULTS.withMaxMessageBytes(130), DEAF);
    CompletableFuture<List<String>> ids =
        CompletableFuture.supplyAsync(() -> client.register(Collections.nCopies(4, BALL)));
    assertThat(server.answer("'op':'registered','ids':['a','b']")).hasSizeLessThan(130);
    server.answer("'op':'error','code':'limit','message':'full'");
    assertThat(server.answer("'op':'ok'")).contains("'deregister'", "['a','b']");
    assertThatThrownBy(ids::join).cause().isInstanceOf(RefusedException.class).hasMessage("full");
    assertThat(client.objects()).containsExactlyInAnyOrder("me", "mine");
  }

  @Test
  void aListenerMayMoveAndCloseButNotWait() throws IOException {
    CompletableFuture<Exception> refusal = new CompletableFuture<>();
    enterThen(
        DEFAULTS,
        self -> {
          try {
            self.register(BALL);
          } catch (IllegalStateException e) {
            refusal.complete(e);
          }
          self.move("me", Vector.of(1, 1));
          self.close();
        });
    assertThat(server.hear()).contains("'move'");
    assertThat(server.hear()).isEqualTo("{'op':'bye'}");
    assertThat(refusal.join()).hasMessageContaining("register waits for the server");
    assertThatThrownBy(client::sync).hasMessage("the client is closed");
  }

  @Test
  void aListenerThatWaitsForItsOwnSyncIsFreedByTheTimeout() throws IOException {
    CompletableFuture<Throwable> outcome = new CompletableFuture<>();
    enterThen(IMPATIENT, self -> outcome.complete(self.syncAsync().handle((ok, e) -> e).join()));
    server.answer("'op':'ok'");
    assertThat(outcome.join()).hasMessageContaining("no answer from");
  }

  @Test
  void aListenersBugCostsNoLaterDelivery() throws IOException {
    List<Throwable> reported = new CopyOnWriteArrayList<>();
    enterThen(
        DEFAULTS,
        self -> {
          Thread.currentThread().setUncaughtExceptionHandler((thread, e) -> reported.add(e));
          throw new ArithmeticException();
        });
    server.settle(client);
    assertThat(reported).singleElement().isInstanceOf(ArithmeticException.class);
  }

  @Test
  void aServerThatStopsReadingFailsTheWriter() throws IOException {
    client = server.welcome(IMPATIENT, DEAF);
    List<Move> heavy = Collections.nCopies(500, Move.inPlace("me").withState("x".repeat(1000)));
    assertThatThrownBy(() -> Collections.nCopies(1000, heavy).forEach(client::move))
        .isInstanceOf(ConnectionException.class)
        .hasMessageContaining("no answer from");
  }

  @Test
  void aHangUpReachesWaitersAndTheListenerWithItsReason() throws IOException {
    CompletableFuture<ConnectionException> told = new CompletableFuture<>();
    client =
        server.welcome(
            DEFAULTS,
            new Listener() {
              @Override
              public void onError(RefusedException error) {}

              @Override
              public void onClose(ConnectionException cause) {
                told.complete(cause);
              }
            });
    CompletableFuture<Void> waiting = client.syncAsync();
    server.hear();
    server.say("{'op':'error','code':'slow_consumer','message':'too slow'}");
    server.close();
    assertThat(told.join()).hasMessageEndingWith("closed the connection after: too slow");
    assertThatThrownBy(waiting::join).hasCauseInstanceOf(ConnectionException.class);
    assertThatThrownBy(client::sync).hasMessageEndingWith("too slow");
    client.close();
  }

  @Test
  void aRefusedHelloIsThrownByConnect() throws IOException {
    CompletableFuture<PimsClient> connecting = server.accept(DEFAULTS, DEAF);
    server.say("{'op':'error','code':'unauthorized','message':'no token'}");
    assertThatThrownBy(connecting::join)
        .cause()
        .isInstanceOfSatisfying(
            RefusedException.class,
            e -> assertThat(e.code()).isEqualTo(RefusedException.Code.UNAUTHORIZED));
  }

  @Test
  void aWrongUrlIsNamed() throws IOException {
    String address = server.url().replace("json://", "");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PimsClient.connect(address))
        .withMessage("the URL must look like tcp://HOST:PORT, got " + address);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PimsClient.connect("ftp://" + address))
        .withMessageContaining("scheme must be tcp");
    server.close();
    assertThatThrownBy(() -> PimsClient.connect(server.url()))
        .isInstanceOf(ConnectionException.class)
        .hasMessageStartingWith("could not connect to " + server.url());
  }

  @ParameterizedTest
  @ValueSource(strings = {"ftp://127.0.0.1", "tcp://127.0.0.1:65536"})
  void aWrongSpareUrlIsNamedAtOnceAndNotAfterABreak(String spare) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PimsClient.connect(server.url() + "," + spare, IMPATIENT))
        .withMessageEndingWith("got " + spare);
  }

  @Test
  void aDisconnectDuringAReconnectLeavesTheObjectsToLinger() throws IOException {
    client = server.welcome(ClientOptions.defaults(), DEAF);
    server.breakAndAcceptAgain();

    client.disconnect();
    client.close();
    server.sayWelcome();

    assertThat(server.hearsTheEnd()).isTrue();
  }

  @Test
  void aCloseDuringAReconnectStillSaysBye() throws IOException {
    client = server.welcome(ClientOptions.defaults(), DEAF);
    server.breakAndAcceptAgain();

    client.close();
    server.sayWelcome();

    assertThat(server.hear()).isEqualTo("{'op':'bye'}");
  }

  @Test
  void theServersLimitsAreAppliedBeforeAnythingIsSent() throws IOException {
    client = server.welcome(DEFAULTS.withMaxEventBytes(2).withMaxKinds(1), DEAF);

    assertThatThrownBy(() -> client.send("me", "radio", "abc"))
        .hasMessage("data must be at most 2 bytes, got 3");
    assertThatThrownBy(() -> client.register(BALL.withEmits(Map.of("a", 1, "b", 1))))
        .hasMessageContaining("at most 1 kinds");
    assertThatThrownBy(() -> client.follow("")).hasMessageContaining("id names no object");
  }

  private void enterThen(ClientOptions options, Consumer<PimsClient> reaction) throws IOException {
    client =
        server.welcome(
            options,
            new Quiet() {
              @Override
              public void onEnter(String observer, SeenObject object) {
                reaction.accept(client);
              }
            });
    server.say("{'op':'enter','observer':'me','id':'x','pos':[0,0,0]}");
  }

  /** Every test ends with the server hanging up, which needs no log line. */
  private static class Quiet implements Listener {
    @Override
    public void onClose(ConnectionException cause) {}
  }
}
