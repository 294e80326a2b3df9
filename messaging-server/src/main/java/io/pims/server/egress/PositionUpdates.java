package io.pims.server.egress;

import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** Some of one client's updates, in which only the position has changed. Valid during one call. */
public final class PositionUpdates {
  private final PositionBatch batch;
  private final EncodingCache cache;

  PositionUpdates(PositionBatch batch, EncodingCache cache) {
    this.batch = batch;
    this.cache = cache;
  }

  public void forEach(Consumer<Outgoing> action) {
    for (int place = 0; place < batch.size(); place++) {
      action.accept(cache.update(batch, place));
    }
  }

  /** Their bytes, one after another, in a buffer that the next call uses again. */
  public ByteBuffer bytes(Encoding encoding) {
    return cache.positions(encoding).join(batch);
  }
}
