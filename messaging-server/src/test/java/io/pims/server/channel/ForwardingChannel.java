package io.pims.server.channel;

import java.net.InetSocketAddress;

/** A channel together with what hosts it. Only closing differs from the channel's own. */
public interface ForwardingChannel extends Channel {
  Channel channel();

  @Override
  default void sendAdmin(byte[] message) {
    channel().sendAdmin(message);
  }

  @Override
  default void sendApum(long to, byte[] message) {
    channel().sendApum(to, message);
  }

  @Override
  default void sendPum(long to, byte[] message) {
    channel().sendPum(to, message);
  }

  @Override
  default void addMember(InetSocketAddress basePort) {
    channel().addMember(basePort);
  }

  @Override
  default long dropped() {
    return channel().dropped();
  }
}
