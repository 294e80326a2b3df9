package io.pims.transport.iiop;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Set;
import org.omg.GIOP.KeyAddr;

/**
 * The rules for connections that others open. JacORB decodes nested structures in a request's
 * header without bounds, and an {@code any} in the arguments of its own services may name a class
 * to deserialise. These rules keep both from the ORB.
 */
final class RequestRules implements MessageRules {
  private static final int WAITS_FOR_RESULT = 3;
  private static final int UNKNOWN_CONTEXT = -1;
  private static final int RESERVED_OCTETS = 3;

  private final Set<String> operations;

  RequestRules(Set<String> operations) {
    this.operations = operations;
  }

  @Override
  public boolean admit(GiopMessage message) throws IOException {
    switch (message.type()) {
      case GiopMessage.REQUEST -> checkRequest(message);
      case GiopMessage.LOCATE_REQUEST -> {
        message.nextInt();
        checkTarget(message);
      }
      case GiopMessage.CLOSE_CONNECTION -> throw new EOFException();
      default -> throw new ProtocolException("not a request");
    }
    return true;
  }

  /** Small, as anyone may open thousands of these connections. */
  @Override
  public int bufferBytes() {
    return 8 << 10;
  }

  private void checkRequest(GiopMessage message) throws ProtocolException {
    boolean modern = message.minor() == 2;
    if (!modern) {
      hideContexts(message);
    }
    message.nextInt();
    if (message.nextOctet() != (modern ? WAITS_FOR_RESULT : 1)) {
      throw new ProtocolException("no operation here is oneway");
    }
    for (int i = 0; i < RESERVED_OCTETS; i++) {
      message.nextOctet();
    }
    checkTarget(message);
    hideUnlessAllowed(message.nextOctets());
    if (modern) {
      hideContexts(message);
    }
  }

  private static void checkTarget(GiopMessage message) throws ProtocolException {
    if (message.minor() == 2 && message.nextShort() != KeyAddr.value) {
      throw new ProtocolException("a target must be given by its key");
    }
    message.nextOctets();
  }

  /** Renames an operation that is not allowed, so that the ORB answers {@code BAD_OPERATION}. */
  private void hideUnlessAllowed(ByteBuffer name) throws ProtocolException {
    int length = name.capacity() - 1;
    if (length < 1) {
      throw new ProtocolException("an operation has no name");
    }
    if (!operations.contains(US_ASCII.decode(name.slice(0, length)).toString())) {
      name.put(0, (byte) '?');
    }
  }

  /**
   * Gives each service context an unknown id, so that the ORB skips it. A context that the ORB
   * understood could make a thread wait for years.
   */
  private static void hideContexts(GiopMessage message) throws ProtocolException {
    for (long left = Integer.toUnsignedLong(message.nextInt()); left > 0; left--) {
      message.nextIntField().putInt(UNKNOWN_CONTEXT);
      message.nextOctets();
    }
  }
}
