import jakarta.jms.*;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;

public class Watch {
  public static void main(String[] args) {
    try (var factory = new ActiveMQConnectionFactory(args[0]);
        JMSContext jms = factory.createContext()) {
      Topic positions = jms.createTopic("pims.positions");
      JMSConsumer region = jms.createConsumer(positions, "type = 'ship' AND x BETWEEN 0 AND 100");
      System.out.println(region.receiveBody(String.class));
    }
  }
}
