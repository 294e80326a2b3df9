package io.pims.server.channel.jms;

import io.pims.server.channel.Channel;
import io.pims.server.channel.Receiver;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;

/** A JMS channel with a broker of its own, opened and closed in a server's order. */
record BrokeredChannel(Broker broker, JmsChannel channel) implements Channel {
  static BrokeredChannel start(
      long self, InetSocketAddress basePort, Path data, Receiver receiver, Duration forgetAfter)
      throws IOException {
    Broker broker = Broker.start(basePort, data);
    return new BrokeredChannel(broker, JmsChannel.open(self, broker, receiver, forgetAfter));
  }

  @Override
  public void sendAdmin(byte[] message) {
    channel.sendAdmin(message);
  }

  @Override
  public void sendApum(long to, byte[] message) {
    channel.sendApum(to, message);
  }

  @Override
  public void sendPum(long to, byte[] message) {
    channel.sendPum(to, message);
  }

  @Override
  public void addMember(InetSocketAddress basePort) {
    channel.addMember(basePort);
  }

  @Override
  public long dropped() {
    return channel.dropped();
  }

  @Override
  public void close() {
    channel.close();
    broker.close();
  }
}
