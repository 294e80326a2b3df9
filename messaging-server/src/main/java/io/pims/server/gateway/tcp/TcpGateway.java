package io.pims.server.gateway.tcp;

import io.netty.channel.socket.SocketChannel;
import io.pims.server.session.Hub;
import io.pims.server.session.Inbox;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.json.CommandDecoder;
import java.util.function.Consumer;

/** Sets up each connection to port P. */
public final class TcpGateway implements Consumer<SocketChannel> {
  private final Hub hub;
  private final CommandDecoder decoder;
  private final int mostBytes;

  public TcpGateway(Hub hub, Limits limits) {
    this.hub = hub;
    decoder = new CommandDecoder(limits);
    mostBytes = limits.getInt(Limit.MESSAGE_BYTES);
  }

  @Override
  public void accept(SocketChannel channel) {
    // A script may send its lines, close its side, and still want the answers.
    channel.config().setAllowHalfClosure(true);
    StreamConnection connection = new StreamConnection(channel, JsonLines::encode);
    Inbox inbox = connection.connect(hub);
    channel.pipeline().addLast(new JsonLines(decoder, mostBytes, inbox), new Hangup(inbox));
  }
}
