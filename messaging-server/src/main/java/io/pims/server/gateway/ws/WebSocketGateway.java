package io.pims.server.gateway.ws;

import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.pims.server.admin.http.WebSocketService;
import io.pims.server.gateway.tcp.DisconnectHandler;
import io.pims.server.gateway.tcp.StreamEndpoint;
import io.pims.server.ingress.Inbox;
import io.pims.server.session.Hub;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.json.JsonCommandDecoder;

/** The JSON protocol, with one object in each text message. */
public final class WebSocketGateway implements WebSocketService {
  public static final String PATH = "/ws";

  private final Hub hub;
  private final JsonCommandDecoder decoder;
  private final int mostBytes;

  public WebSocketGateway(Hub hub, Limits limits) {
    this.hub = hub;
    decoder = new JsonCommandDecoder(limits);
    mostBytes = limits.getInt(Limit.MESSAGE_BYTES);
  }

  @Override
  public int mostFrameBytes() {
    return mostBytes;
  }

  @Override
  public void accept(SocketChannel channel) {
    channel.config().setAllowHalfClosure(true);
    ControlFrames control = new ControlFrames(channel);
    StreamEndpoint connection = new StreamEndpoint(channel, TextFrames.ENCODING, control::close);
    Inbox inbox = connection.connect(hub);
    channel
        .pipeline()
        .addLast(
            new WebSocketFrameAggregator(mostBytes),
            new WebSocketMessages(decoder, mostBytes, inbox, control),
            new DisconnectHandler(inbox));
  }
}
