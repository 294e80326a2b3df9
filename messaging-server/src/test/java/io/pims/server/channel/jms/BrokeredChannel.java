package io.pims.server.channel.jms;

import io.pims.server.access.Protection;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.broker.Broker;
import io.pims.server.channel.ForwardingChannel;
import io.pims.server.channel.Receiver;
import io.pims.wire.Limits;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;

/** A JMS channel with a broker of its own, opened and closed in a server's order. */
record BrokeredChannel(Broker broker, JmsChannel channel) implements ForwardingChannel {
  static BrokeredChannel start(
      long self, InetSocketAddress basePort, Path data, Receiver receiver, Duration forgetAfter)
      throws IOException {
    Broker broker = Broker.start(basePort, data, Protection.NONE, Limits.DEFAULT, new Metrics());
    return new BrokeredChannel(broker, new JmsChannel(self, broker, receiver, forgetAfter));
  }

  @Override
  public void close() {
    channel.close();
    broker.close();
  }
}
