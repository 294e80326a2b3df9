package io.pims.transport.iiop;

import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import org.omg.GIOP.ReplyStatusType_1_2;

/**
 * The rules for connections that this side opens. JacORB would follow a forwarding reply to any
 * address, and send a call again for ever to a peer that keeps answering CloseConnection.
 */
final class ReplyRules implements MessageRules {
  @Override
  public boolean admit(GiopMessage message) throws IOException {
    if (message.type() == GiopMessage.CLOSE_CONNECTION) {
      throw new EOFException();
    }
    if (message.type() != GiopMessage.REPLY || message.minor() != 2) {
      throw new ProtocolException("not a GIOP 1.2 reply");
    }
    message.nextInt();
    if (Integer.compareUnsigned(message.nextInt(), ReplyStatusType_1_2._SYSTEM_EXCEPTION) > 0) {
      throw new ProtocolException("forwarding is not followed");
    }
    return false;
  }

  /** A reply often has hundreds of deliveries. */
  @Override
  public int bufferBytes() {
    return 64 << 10;
  }
}
