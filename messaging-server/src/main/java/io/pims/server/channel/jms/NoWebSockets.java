package io.pims.server.channel.jms;

import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.api.core.ActiveMQSecurityException;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyConnection;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerConnectionPlugin;
import org.apache.activemq.artemis.core.server.protocol.websocket.WebSocketServerHandler;
import org.apache.activemq.artemis.spi.core.protocol.RemotingConnection;

/** Artemis takes WebSockets from any origin, which would let any web page in. */
final class NoWebSockets implements ActiveMQServerConnectionPlugin {
  @Override
  public void afterCreateConnection(RemotingConnection connection) throws ActiveMQException {
    if (connection.getTransportConnection() instanceof NettyConnection netty
        && netty.getChannel().pipeline().get(WebSocketServerHandler.class) != null) {
      netty.forceClose();
      throw new ActiveMQSecurityException("the broker's port takes no WebSockets");
    }
  }
}
