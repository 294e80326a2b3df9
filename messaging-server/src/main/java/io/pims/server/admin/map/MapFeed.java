package io.pims.server.admin.map;

import io.micrometer.core.instrument.Counter;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.handler.timeout.ReadTimeoutHandler;
import io.pims.server.access.TokenVerifier;
import io.pims.server.admin.http.WebSocketService;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.membership.Introduction;
import java.util.concurrent.Semaphore;

/** The WebSocket on which a watcher asks for pictures of this server's part of the cluster. */
public final class MapFeed implements WebSocketService {
  public static final String PATH = "/map/feed";

  static final int MOST_WATCHERS = 16;
  private static final int MOST_REQUEST_BYTES = 16 * 1024;
  private static final int IDLE_SECONDS = 30;

  final MapSnapshotter snapshotter;
  final TokenVerifier verifier;
  final PictureEncoder encoder;
  final Semaphore watcherSlots = new Semaphore(MOST_WATCHERS);
  final Counter refused;
  final Counter overwritten;

  public MapFeed(
      Introduction self, MapSnapshotter snapshotter, TokenVerifier verifier, Metrics metrics) {
    this.snapshotter = snapshotter;
    this.verifier = verifier;
    encoder = new PictureEncoder(self, metrics);
    refused = metrics.counter("map.refused", "Watchers of the map that were turned away");
    overwritten =
        metrics.counter("map.asks.overwritten", "Asks for a picture that a newer one replaced");
    metrics.gauge(
        "map.watchers",
        "Pages that are watching the map",
        () -> MOST_WATCHERS - watcherSlots.availablePermits());
  }

  @Override
  public int mostFrameBytes() {
    return MOST_REQUEST_BYTES;
  }

  @Override
  public void accept(SocketChannel channel) {
    channel
        .pipeline()
        .addLast(
            new WebSocketFrameAggregator(MOST_REQUEST_BYTES),
            new ReadTimeoutHandler(IDLE_SECONDS),
            new WatcherConnection(this));
  }
}
