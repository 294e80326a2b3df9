package io.pims.server;

import io.pims.engine.ChannelOutput;
import io.pims.server.channel.Channel;

/** Puts the engine's messages on a channel. */
record EngineOutput(Channel channel) implements ChannelOutput {
  @Override
  public void admin(byte[] message) {
    channel.sendAdmin(message);
  }

  @Override
  public void apum(long to, byte[] message) {
    channel.sendApum(to, message);
  }

  @Override
  public void pum(long to, byte[] message) {
    channel.sendPum(to, message);
  }
}
