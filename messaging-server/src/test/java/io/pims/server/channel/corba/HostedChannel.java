package io.pims.server.channel.corba;

import io.pims.server.channel.ForwardingChannel;
import io.pims.transport.iiop.Endpoint;

/** A CORBA channel with an ORB of its own, opened and closed in a server's order. */
record HostedChannel(Endpoint endpoint, CorbaChannel channel) implements ForwardingChannel {
  @Override
  public void close() {
    channel.close();
    endpoint.close();
  }
}
