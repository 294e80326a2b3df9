package io.pims.client;

import io.pims.wire.Command;
import io.pims.wire.Delivery;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One way of reaching a server. One thread sends at a time, while another receives. */
interface Transport {
  /** Returns false, having sent nothing, if the command is too large for one message. */
  boolean send(Command command) throws IOException;

  /** Waits for the next delivery; null once the server has closed the connection. */
  @Nullable Delivery receive() throws IOException;

  /** From any thread, any number of times. Ends a waiting send or receive. */
  void close();
}
