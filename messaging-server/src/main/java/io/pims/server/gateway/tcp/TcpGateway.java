package io.pims.server.gateway.tcp;

import io.netty.channel.socket.SocketChannel;
import io.pims.server.ingress.Inbox;
import io.pims.server.session.Hub;
import io.pims.wire.ErrorCode;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.Refusal;
import io.pims.wire.binary.BinaryCommands;
import io.pims.wire.binary.Preamble;
import io.pims.wire.json.JsonCommandDecoder;
import java.util.function.Consumer;

/** Sets up each connection to port P for the protocol that its first byte names. */
public final class TcpGateway implements Consumer<SocketChannel> {
  private final Hub hub;
  private final Limits limits;
  private final Consumer<SocketChannel> withDatagrams;
  private final JsonCommandDecoder jsonDecoder;
  private final int mostBytes;

  /** {@code withDatagrams} sets up a connection whose client wants datagrams beside it. */
  public TcpGateway(Hub hub, Limits limits, Consumer<SocketChannel> withDatagrams) {
    this.hub = hub;
    this.limits = limits;
    this.withDatagrams = withDatagrams;
    jsonDecoder = new JsonCommandDecoder(limits);
    mostBytes = limits.getInt(Limit.MESSAGE_BYTES);
  }

  @Override
  public void accept(SocketChannel channel) {
    // A script may send its lines, close its side, and still want the answers.
    channel.config().setAllowHalfClosure(true);
    channel
        .pipeline()
        .addLast(new ProtocolDetector(first -> choose(channel, first), () -> dismiss(channel)));
  }

  private void choose(SocketChannel channel, int first) {
    switch (first) {
      case Preamble.STREAM -> speakBinary(channel);
      case Preamble.DATAGRAMS -> withDatagrams.accept(channel);
      default -> speakJson(channel);
    }
  }

  private void dismiss(SocketChannel channel) {
    String reason = "no hello within " + ProtocolDetector.WITHIN_SECONDS + " s";
    speakJson(channel).refuseAndClose(new Refusal(ErrorCode.LIMIT, reason));
  }

  private Inbox speakJson(SocketChannel channel) {
    Inbox inbox = new StreamEndpoint(channel, JsonLines.ENCODING).connect(hub);
    channel
        .pipeline()
        .addLast(new JsonLines(jsonDecoder, mostBytes, inbox), new DisconnectHandler(inbox));
    return inbox;
  }

  private void speakBinary(SocketChannel channel) {
    Inbox inbox = new StreamEndpoint(channel, BinaryFrames.ENCODING).connect(hub);
    BinaryCommands decoder = new BinaryCommands(limits, true);
    BinaryFrames.Sink submit =
        frame -> {
          int size = frame.remaining();
          inbox.submit(decoder.decode(frame), size);
        };
    channel
        .pipeline()
        .addLast(new BinaryFrames(mostBytes, inbox, submit), new DisconnectHandler(inbox));
  }
}
