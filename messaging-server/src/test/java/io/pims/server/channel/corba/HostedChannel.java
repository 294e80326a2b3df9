package io.pims.server.channel.corba;

import io.pims.server.channel.Channel;
import io.pims.wire.iiop.Endpoint;
import java.net.InetSocketAddress;

/** A CORBA channel with an ORB of its own, opened and closed in a server's order. */
record HostedChannel(Endpoint endpoint, CorbaChannel channel) implements Channel {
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
    endpoint.close();
  }
}
