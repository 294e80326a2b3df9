package io.pims.server.net;

import io.pims.transport.iiop.Endpoint;
import io.pims.transport.iiop.InputLimits;
import io.pims.transport.tls.Tls;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Port P+2, whose ORB the CORBA gateway and the CORBA channel share. */
public final class Iiop {
  private static final int PORT_OFFSET = 2;

  /** A client that takes longer over a push has vanished. */
  private static final Duration CALLBACK_TIMEOUT = Duration.ofSeconds(10);

  /**
   * For headers and a peer's batch. It also lets a call that is only somewhat too large be refused
   * alone, without closing a connection that other clients may share.
   */
  private static final int MARGIN_BYTES = 1 << 20;

  private Iiop() {}

  /** The IIOP port of the server whose port P is {@code basePort}. */
  public static InetSocketAddress address(InetSocketAddress basePort) {
    return HostAndPort.above(basePort, PORT_OFFSET);
  }

  /** {@code onEviction} runs for each connection closed at {@link Limit#TOTAL_INPUT_BYTES}. */
  public static Endpoint listen(
      InetSocketAddress basePort,
      Limits limits,
      Map<String, String> orbSettings,
      @Nullable Tls tls,
      Runnable onEviction)
      throws IOException {
    int largest = Math.max(limits.getInt(Limit.MESSAGE_BYTES), limits.getInt(Limit.EVENT_BYTES));
    Map<String, String> settings = new HashMap<>(Endpoint.BUSY);
    settings.putAll(orbSettings);
    InputLimits input =
        new InputLimits(largest + MARGIN_BYTES, limits.get(Limit.TOTAL_INPUT_BYTES), onEviction);
    return Endpoint.listening(address(basePort), input, CALLBACK_TIMEOUT, settings, tls);
  }
}
