package io.pims.server.broker;

import io.netty.channel.Channel;
import io.pims.server.access.Protection;
import java.util.List;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyConnection;
import org.apache.activemq.artemis.core.server.Queue;

/** Looks inside a broker, at the links over which other brokers take its messages. */
public record BrokerProbe(Broker broker) {
  public static final String USER = BrokerSecurity.SERVER_USER;
  public static final String PASSWORD =
      new BrokerSecurity(Protection.NONE, topic -> false).serverPassword();

  public List<Queue> linkQueues() {
    return broker
        .server
        .getPostOffice()
        .getAllBindings()
        .filter(binding -> binding.getAddress().equals(LinkProtocol.LINKS))
        .map(binding -> (Queue) binding.getBindable())
        .toList();
  }

  public List<Channel> linkConnections() {
    return broker.server.getSessions().stream()
        .filter(session -> USER.equals(session.getUsername()))
        .map(session -> session.getRemotingConnection().getTransportConnection())
        .map(connection -> ((NettyConnection) connection).getChannel())
        .toList();
  }

  public void deleteQueue(Queue queue) throws Exception {
    broker.server.destroyQueue(queue.getName(), null, false, true);
  }
}
