package io.pims.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.Session;
import jakarta.jms.TextMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;

/** A stock Artemis client, with its default settings. */
final class JmsSubscriber implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final long PATIENCE_MILLIS = 30_000;

  final Connection connection;
  final Session session;
  private final ActiveMQConnectionFactory factory;

  JmsSubscriber(int basePort) throws JMSException {
    factory = new ActiveMQConnectionFactory("tcp://127.0.0.1:" + (basePort + 3));
    connection = factory.createConnection();
    session = connection.createSession();
    connection.start();
  }

  MessageConsumer subscribe(String topic, String selector) throws JMSException {
    return session.createConsumer(session.createTopic(topic), selector);
  }

  static TextMessage next(MessageConsumer consumer) throws JMSException {
    Message message = consumer.receive(PATIENCE_MILLIS);
    assertThat(message).isInstanceOf(TextMessage.class);
    return (TextMessage) message;
  }

  static List<JsonNode> take(MessageConsumer consumer, int count)
      throws JMSException, JsonProcessingException {
    List<JsonNode> bodies = new ArrayList<>();
    while (bodies.size() < count) {
      bodies.add(JSON.readTree(next(consumer).getText()));
    }
    return bodies;
  }

  /** Each of the next messages as the values of some of its properties, with spaces between. */
  static List<String> properties(MessageConsumer consumer, int count, String... names)
      throws JMSException {
    List<String> lines = new ArrayList<>();
    while (lines.size() < count) {
      TextMessage message = next(consumer);
      StringJoiner line = new StringJoiner(" ");
      for (String name : names) {
        line.add(message.getStringProperty(name));
      }
      lines.add(line.toString());
    }
    return lines;
  }

  @Override
  public void close() throws JMSException {
    connection.close();
    factory.close();
  }
}
