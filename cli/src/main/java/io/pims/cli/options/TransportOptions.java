package io.pims.cli.options;

import io.pims.lab.cluster.TransportKind;
import io.pims.server.ChannelKind;
import picocli.CommandLine.Option;

/** The transport and channel flags of the commands that start both clients and servers. */
public final class TransportOptions {
  @Option(
      names = "--transport",
      paramLabel = "KIND",
      description = "From the clients: json, tcp, udp, ws or corba. Default: tcp.")
  private TransportKind transport = TransportKind.TCP;

  @Option(
      names = "--channel",
      paramLabel = "KIND",
      description = "Between the servers: jms or corba. Default: jms.")
  private ChannelKind channel = ChannelKind.JMS;

  public TransportKind transport() {
    return transport;
  }

  public ChannelKind channel() {
    return channel;
  }
}
