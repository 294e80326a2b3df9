package io.pims.server.admin.map;

import io.micrometer.core.instrument.Counter;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.handler.timeout.ReadTimeoutHandler;
import io.pims.server.access.Gate;
import io.pims.server.admin.http.WebSocketService;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.membership.Introduction;
import java.util.concurrent.Semaphore;

/** The WebSocket on which a watcher asks for pictures of this server's part of the cluster. */
public final class MapFeed implements WebSocketService {
  public static final String PATH = "/map/feed";

  static final int MOST_WATCHERS = 16;
  private static final int MOST_ASK_BYTES = 16 * 1024;
  private static final int IDLE_SECONDS = 30;

  final Surveyor surveyor;
  final Gate gate;
  final Pictures pictures;
  final Semaphore seats = new Semaphore(MOST_WATCHERS);
  final Counter refused;
  final Counter overwritten;

  public MapFeed(Introduction self, Surveyor surveyor, Gate gate, Metrics metrics) {
    this.surveyor = surveyor;
    this.gate = gate;
    pictures = new Pictures(self, metrics);
    refused = metrics.counter("map.refused", "Watchers of the map that were turned away");
    overwritten =
        metrics.counter("map.asks.overwritten", "Asks for a picture that a newer one replaced");
    metrics.gauge(
        "map.watchers",
        "Pages that are watching the map",
        () -> MOST_WATCHERS - seats.availablePermits());
  }

  @Override
  public int mostFrameBytes() {
    return MOST_ASK_BYTES;
  }

  @Override
  public void accept(SocketChannel channel) {
    channel
        .pipeline()
        .addLast(
            new WebSocketFrameAggregator(MOST_ASK_BYTES),
            new ReadTimeoutHandler(IDLE_SECONDS),
            new Watcher(this));
  }
}
