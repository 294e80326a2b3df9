package io.pims.server.admin.map;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.membership.Introduction;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Encodes a snapshot as a picture: the length of a JSON header, the header, the objects, the links.
 */
final class PictureEncoder {
  private static final ObjectMapper JSON = new ObjectMapper();

  private record World(String name, int objects) {}

  /** Totals since the server started, from which the page computes rates. */
  private record Totals(
      double seconds,
      double moves,
      double updates,
      double records,
      double dropped,
      double ticks,
      double tickSeconds) {}

  private record Header(
      String name,
      String instance,
      double ftSeconds,
      double peers,
      double clients,
      Totals totals,
      List<World> worlds,
      String world,
      int objects,
      boolean complete,
      @Nullable ObjectDetail detail) {}

  private final Introduction self;
  private final Metrics metrics;
  private final long startNanos = System.nanoTime();

  PictureEncoder(Introduction self, Metrics metrics) {
    this.self = self;
    this.metrics = metrics;
  }

  ByteBuf encode(PictureRequest request, MapSnapshot snapshot) {
    List<World> worlds =
        snapshot.worlds.entrySet().stream()
            .map(each -> new World(each.getKey(), each.getValue()))
            .toList();
    Header header =
        new Header(
            self.name(),
            self.instance(),
            self.ftMillis() / 1e3,
            metrics.read("peers"),
            metrics.read("clients"),
            totals(),
            worlds,
            request.world(),
            snapshot.objectCount,
            snapshot.isComplete,
            snapshot.detail);
    try {
      byte[] json = JSON.writeValueAsBytes(header);
      return Unpooled.wrappedBuffer(
          Unpooled.copyInt(json.length),
          Unpooled.wrappedBuffer(json),
          snapshot.objects,
          snapshot.links);
    } catch (IOException e) {
      throw new UncheckedIOException("writing to memory failed", e);
    }
  }

  private Totals totals() {
    return new Totals(
        (System.nanoTime() - startNanos) / 1e9,
        metrics.read("moves.received"),
        metrics.read("updates.sent"),
        metrics.read("channel.records.sent"),
        metrics.read("inward.dropped")
            + metrics.read("outward.dropped")
            + metrics.read("channel.sent.dropped"),
        metrics.read("tick"),
        metrics.readSeconds("tick"));
  }
}
