package io.pims.server.broker;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.netty.channel.Channel;
import io.pims.server.admin.metrics.Metrics;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Bounds the unfinished input of port P+3, for each connection and in total. Thread-safe. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing more can be done if closing fails.
final class InputLimits {
  /** What a connection may hold uncounted, so that small ordinary messages never count. */
  private static final int FREE_BYTES = 4096;

  private final Limits limits;
  private final Metrics metrics;

  /** In the order in which the connections' unfinished messages began to count. */
  private final Map<Channel, Long> heldBytes = new LinkedHashMap<>();

  private long totalBytes;

  InputLimits(Limits limits, Metrics metrics) {
    this.limits = limits;
    this.metrics = metrics;
  }

  /** Closes the connection and returns false if a frame of this size is too large. */
  boolean admitFrame(Channel connection, long bytes) {
    if (bytes > limits.get(Limit.BROKER_FRAME_BYTES)) {
      close(connection, Limit.BROKER_FRAME_BYTES);
      return false;
    }
    return true;
  }

  /**
   * Records a connection's unfinished input, and closes the oldest while the total is too large.
   */
  void hold(Channel connection, long bytes) {
    List<Channel> evicted = new ArrayList<>();
    synchronized (this) {
      long counted = bytes > FREE_BYTES ? bytes : 0;
      Long before =
          counted == 0 ? heldBytes.remove(connection) : heldBytes.put(connection, counted);
      totalBytes += counted - requireNonNullElse(before, 0L);
      while (totalBytes > limits.get(Limit.TOTAL_INPUT_BYTES) && heldBytes.size() > 1) {
        Channel oldest = heldBytes.keySet().iterator().next();
        totalBytes -= requireNonNull(heldBytes.remove(oldest));
        evicted.add(oldest);
      }
    }
    evicted.forEach(oldest -> close(oldest, Limit.TOTAL_INPUT_BYTES));
  }

  private void close(Channel connection, Limit limit) {
    metrics.limitHit(limit);
    connection.close();
  }
}
