package io.pims.server.channel.jms;

import io.pims.server.channel.Receiver;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.activemq.artemis.api.core.ActiveMQBuffer;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.server.RouteContextList;
import org.apache.activemq.artemis.core.server.RoutingContext;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerMessagePlugin;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Listens on the admin topic, and on the local topics of each server that is heard there.
 *
 * <p>A message is taken as the broker routes it to a subscription, whose queue stays empty. A JMS
 * consumer would get it three threads later, and waking those costs more than all the rest.
 */
final class Subscriptions implements ActiveMQServerMessagePlugin {
  private static final Logger LOG = LoggerFactory.getLogger(Subscriptions.class);
  private static final SimpleString QUEUE_PREFIX = SimpleString.of("channel-");

  private final Broker broker;
  private final String self;
  private final Receiver receiver;
  private final Duration forgetAfter;
  private final Map<Long, Long> heardAtNanos = new ConcurrentHashMap<>();
  private final Map<String, SimpleString> queuesByLocalTopic = new HashMap<>();
  private boolean stopped;

  Subscriptions(Broker broker, long self, Receiver receiver, Duration forgetAfter) {
    this.broker = broker;
    this.self = Topics.name(self);
    this.receiver = receiver;
    this.forgetAfter = forgetAfter;
  }

  void start() throws Exception {
    broker.server().registerBrokerPlugin(this);
    subscribe(Topics.ADMIN, Topics.FROM + " <> '" + self + "'");
    broker.repeat(forgetAfter.dividedBy(4), this::followWhoIsHeard);
  }

  /** From now on the broker is left alone, so its owner can close it. */
  synchronized void stop() {
    stopped = true;
  }

  @Override
  public void beforeMessageRoute(
      Message message, RoutingContext context, boolean direct, boolean rejectDuplicates) {
    if (!message.getAddress().startsWith(Topics.PREFIX)) {
      return;
    }
    for (RouteContextList route : context.getContexListing().values()) {
      if (route.getNonDurableQueues().removeIf(Subscriptions::isOurs)) {
        // Otherwise the next message would take the same, shortened route.
        context.setReusable(false);
        take(message);
      }
    }
  }

  private static boolean isOurs(Queue queue) {
    return queue.getName().startsWith(QUEUE_PREFIX);
  }

  private void take(Message message) {
    try {
      if (message.getAddress().equals(Topics.ADMIN)) {
        heard(Topics.server(message.getStringProperty(Topics.FROM)));
      }
      ActiveMQBuffer body = message.toCore().getReadOnlyBodyBuffer();
      byte[] bytes = new byte[body.readableBytes()];
      body.readBytes(bytes);
      receiver.receive(bytes);
    } catch (RuntimeException e) {
      LOG.warn("A message from another server was not taken", e);
    }
  }

  private void heard(long server) {
    if (heardAtNanos.put(server, System.nanoTime()) == null) {
      broker.soon(this::followWhoIsHeard);
    }
  }

  private synchronized void followWhoIsHeard() {
    if (stopped) {
      return;
    }
    long now = System.nanoTime();
    heardAtNanos.values().removeIf(heard -> now - heard > forgetAfter.toNanos());
    Set<String> wanted = new HashSet<>();
    heardAtNanos
        .keySet()
        .forEach(server -> wanted.addAll(List.of(Topics.apum(server), Topics.pum(server))));
    try {
      for (String topic : wanted) {
        if (!queuesByLocalTopic.containsKey(topic)) {
          queuesByLocalTopic.put(topic, subscribe(topic, Topics.TO + " = '" + self + "'"));
        }
      }
      for (String topic : List.copyOf(queuesByLocalTopic.keySet())) {
        if (!wanted.contains(topic)) {
          broker.server().destroyQueue(queuesByLocalTopic.remove(topic));
        }
      }
    } catch (Exception e) {
      LOG.warn(
          "Cannot follow the other servers' local topics, and will try again: {}", e.toString());
    }
  }

  private SimpleString subscribe(String topic, String selector) throws Exception {
    return broker
        .server()
        .createQueue(
            QueueConfiguration.of(QUEUE_PREFIX.concat(UUID.randomUUID().toString()))
                .setAddress(topic)
                .setRoutingType(RoutingType.MULTICAST)
                .setFilterString(selector)
                .setDurable(false)
                .setAutoCreateAddress(true))
        .getName();
  }
}
