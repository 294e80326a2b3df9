package io.pims.server;

import static io.pims.server.JmsSubscriber.next;
import static io.pims.server.JmsSubscriber.properties;
import static io.pims.server.JmsSubscriber.take;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import jakarta.jms.JMSException;
import jakarta.jms.MessageConsumer;
import jakarta.jms.TextMessage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.qpid.protonj2.client.Client;
import org.apache.qpid.protonj2.client.ReceiverOptions;
import org.apache.qpid.protonj2.types.DescribedType;
import org.apache.qpid.protonj2.types.Symbol;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What subscribers get from a cluster. A later message proves that nothing else came before it. */
@ParameterizedClass
@EnumSource(ChannelKind.class)
class TopicsTest {
  private static final int SIZE = 3;
  private static TestServers servers;

  @Parameter ChannelKind channel;
  private final List<JmsSubscriber> subscribers = new ArrayList<>();
  private final Scene scene = new Scene(servers, SIZE);

  @BeforeParameterizedClassInvocation
  static void start(ChannelKind channel, @TempDir Path folder) {
    servers = new TestServers(folder.resolve(channel.name()), SIZE);
    for (int i = 0; i < SIZE; i++) {
      servers.start(i, settings -> settings.channel(channel).join(servers.addresses(0)));
    }
    servers.awaitFormed();
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    servers.close();
  }

  @AfterEach
  void leave() throws JMSException {
    unsubscribeAll();
    servers.dropClients();
    await().until(() -> total("pims_clients") == 0);
  }

  @Test
  void everyEnterAndLeaveComesOnceAtAnyServerAsItsObserverGotIt() throws Exception {
    List<MessageConsumer> consumers = subscribeAtEach("pims.interactions", scene.selector());
    scene
        .add("a", "'name':'Åsa 🚀','type':'ship','pos':[0,0],'aura':5,'state':'hi','heading':[0,1]")
        .add("b", "'name':'b','pos':[1,2,3],'aura':5")
        .add("c", "'name':'c','pos':[100,0],'aura':5")
        .sees("a=b");
    scene.move("b", 99, 0).sees("b=c").remove("c").sees().move("b", 0, 0).sees("a=b");
    List<JsonNode> told =
        Stream.of("a", "b", "c")
            .flatMap(name -> scene.client(name).received.stream())
            .filter(message -> message.has("observer"))
            .toList();
    assertThat(told).hasSize(10);
    for (MessageConsumer consumer : consumers) {
      List<JsonNode> heard = take(consumer, told.size());
      for (String name : List.of("a", "b", "c")) {
        assertThat(observedBy(name, heard)).isEqualTo(observedBy(name, told));
      }
    }
    scene.remove("b");
    for (MessageConsumer consumer : consumers) {
      assertThat(take(consumer, 2))
          .allMatch(leave -> leave.path("reason").asText().equals("removed"));
    }
  }

  @Test
  void aPositionCarriesItsObjectsProperties() throws Exception {
    MessageConsumer consumer = subscribe(1, "pims.positions", scene.selector());
    scene.add("a", "'name':'Åsa','type':'ship','pos':[1,2,3],'aura':5,'state':'hi'");
    TextMessage message = next(consumer);
    assertThat(message.getText())
        .isEqualTo(
            "{\"op\":\"update\",\"id\":\"%s\",\"pos\":[1,2,3],\"state\":\"hi\"}", scene.id("a"));
    Map<String, Object> expected =
        Map.of(
            "op",
            "update",
            "id",
            scene.id("a"),
            "name",
            "Åsa",
            "type",
            "ship",
            "x",
            1.0,
            "y",
            2.0,
            "z",
            3.0);
    for (var property : expected.entrySet()) {
      assertThat(message.getObjectProperty(property.getKey())).isEqualTo(property.getValue());
    }
    scene.change("a", "'aura':6").client("a").move(scene.id("a"), "'state':''");
    assertThat(next(consumer).getText()).as("a new aura is no move").endsWith("\"state\":\"\"}");
  }

  @Test
  void aSelectorIsARegion() throws Exception {
    List<MessageConsumer> consumers =
        subscribeAtEach("pims.positions", scene.selector() + " AND x BETWEEN 0 AND 100");
    scene.add("a", "'pos':[-1,0],'aura':0");
    for (double x : new double[] {0, 101, 50.5, -0.1, 100}) {
      scene.move("a", x, 0).sees();
    }
    for (MessageConsumer consumer : consumers) {
      assertThat(properties(consumer, 3, "x")).containsExactly("0.0", "50.5", "100.0");
    }
  }

  @Test
  void aViewStartsWithWhatIsSeenNowAndANewcomerDisturbsNobody() throws Exception {
    scene
        .add("me", "'name':'me','pos':[0,0],'aura':5")
        .add("b", "'name':'b','pos':[1,0],'emits':{'presence':0}")
        .add("c", "'name':'c','pos':[50,0],'emits':{'presence':0}")
        .sees("me>b");
    List<MessageConsumer> consumers = new ArrayList<>();
    for (int server = 0; server < SIZE; server++) {
      consumers.add(subscribe(server, "pims.view." + scene.id("me"), null));
      assertThat(properties(consumers.get(server), 1, "op", "name", "x"))
          .containsExactly("enter b 1.0");
    }
    scene.move("b", 2, 0).sees("me>b").move("c", 60, 0).sees("me>b");
    scene.move("c", 3, 0).sees("me>b", "me>c").remove("b").sees("me>c").remove("me");
    for (MessageConsumer consumer : consumers) {
      assertThat(properties(consumer, 4, "op", "name", "x"))
          .containsExactly("update b 2.0", "enter c 3.0", "leave b 2.0", "leave c 3.0");
    }
  }

  @Test
  void aNewSubscriberMissesNothingThatFollowsItsCall() throws Exception {
    scene.add("a", "'pos':[0,0],'aura':0").sees();
    JmsSubscriber subscriber = connect(2);
    for (int x = 1; x <= 50; x++) {
      try (MessageConsumer consumer = subscriber.subscribe("pims.positions", scene.selector())) {
        scene.move("a", x, 0).client("a").sync();
        assertThat(next(consumer).getDoubleProperty("x")).isEqualTo(x);
      }
    }
  }

  @Test
  void aBurstBeyondALinksQueueArrivesWholeAndInOrder() throws Exception {
    MessageConsumer consumer = subscribe(1, "pims.positions", scene.selector());
    scene.add("first", "'pos':[0,0],'aura':0");
    String world = next(consumer).getStringProperty("world");
    List<String> ids =
        scene
            .client("first")
            .registerAll(10_000, i -> "'world':'%s','pos':[%d,1],'aura':0".formatted(world, i));
    assertThat(properties(consumer, ids.size(), "id")).isEqualTo(ids);
  }

  @Test
  void nothingIsMadeForATopicWithoutSubscribers() throws Exception {
    scene.add("a", "'pos':[0,0],'aura':5").add("b", "'pos':[50,0],'aura':5").sees();
    subscribe(2, "pims.positions", null);
    subscribe(2, "pims.interactions", null);
    subscribe(2, "pims.view." + scene.id("a"), null);
    unsubscribeAll();
    double before = total("pims_topics_published_total");
    scene.move("b", 1, 0).sees("a=b").move("b", 2, 0).sees("a=b").move("b", 50, 0).sees();
    // This one passes through the same thread, after anything that was made before it.
    MessageConsumer consumer = subscribe(2, "pims.positions", null);
    scene.move("a", 1, 0).move("b", 51, 0);
    take(consumer, 2);
    assertThat(total("pims_topics_published_total")).isEqualTo(before + 2);
  }

  @Test
  void stompWorks() throws Exception {
    try (StompClient stomp = new StompClient(servers.port(1))) {
      assertThat(stomp.subscribe("pims.positions", scene.selector() + " AND x > 5"))
          .startsWith("RECEIPT");
      scene.add("a", "'name':'Åsa','pos':[0,0],'aura':1").move("a", 7, 0);
      assertThat(stomp.next())
          .startsWith("MESSAGE")
          .contains("\nname:Åsa\n", "\nx:7.0\n")
          .endsWith("{\"op\":\"update\",\"id\":\"" + scene.id("a") + "\",\"pos\":[7,0,0]}");
    }
  }

  @Test
  void amqpWorks() throws Exception {
    scene
        .add("me", "'pos':[0,0],'aura':5")
        .add("b", "'name':'Åsa','pos':[1,0],'aura':1")
        .sees("me=b");
    try (Client amqp = Client.create()) {
      var receiver =
          amqp.connect("127.0.0.1", servers.port(2) + 3)
              .openReceiver("pims.view." + scene.id("me"));
      var enter = receiver.receive(30, TimeUnit.SECONDS).<String>message();
      assertThat(enter.body()).isEqualTo(scene.client("me").all("enter").get(0).toString());
      assertThat(enter.property("name")).isEqualTo("Åsa");
      scene.move("b", 2, 0);
      assertThat(receiver.receive(30, TimeUnit.SECONDS).message().property("x")).isEqualTo(2.0);
    }
  }

  @Test
  void amqpTakesASelectorAndMissesNothingThatFollowsItsAttach() throws Exception {
    scene.add("a", "'pos':[0,0],'aura':0").sees();
    ReceiverOptions options = new ReceiverOptions();
    options
        .sourceOptions()
        .filters(Map.of("jms-selector", new Selector(scene.selector() + " AND x > 0")));
    try (Client amqp = Client.create()) {
      var connection = amqp.connect("127.0.0.1", servers.port(2) + 3);
      for (double x = 1; x <= 20; x++) {
        try (var receiver = connection.openReceiver("pims.positions", options).openFuture().get()) {
          scene.move("a", x, 0).client("a").sync();
          scene.move("a", -x, 0).client("a").sync();
          scene.move("a", x, 1).client("a").sync();
          for (int i = 0; i < 2; i++) {
            assertThat(receiver.receive(30, TimeUnit.SECONDS).message().property("x")).isEqualTo(x);
          }
        }
      }
    }
  }

  private record Selector(String getDescribed) implements DescribedType {
    @Override
    public Object getDescriptor() {
      return Symbol.valueOf("apache.org:selector-filter:string");
    }
  }

  private List<JsonNode> observedBy(String name, List<JsonNode> messages) {
    return messages.stream()
        .filter(message -> message.get("observer").asText().equals(scene.id(name)))
        .toList();
  }

  private List<MessageConsumer> subscribeAtEach(String topic, String selector) throws JMSException {
    List<MessageConsumer> consumers = new ArrayList<>();
    for (int server = 0; server < SIZE; server++) {
      consumers.add(subscribe(server, topic, selector));
    }
    return consumers;
  }

  private MessageConsumer subscribe(int server, String topic, String selector) throws JMSException {
    return connect(server).subscribe(topic, selector);
  }

  private JmsSubscriber connect(int server) throws JMSException {
    subscribers.add(new JmsSubscriber(servers.port(server)));
    return subscribers.get(subscribers.size() - 1);
  }

  private void unsubscribeAll() throws JMSException {
    for (JmsSubscriber subscriber : subscribers) {
      subscriber.close();
    }
    subscribers.clear();
    await().until(() -> total("pims_topics_subscriptions") == 0);
  }

  private static double total(String series) {
    return IntStream.range(0, SIZE).mapToDouble(server -> servers.metric(server, series)).sum();
  }
}
