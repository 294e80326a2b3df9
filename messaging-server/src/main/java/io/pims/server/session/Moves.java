package io.pims.server.session;

import io.pims.engine.MovedBodies;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** Some of one client's updates, in which only the position has changed. Valid during one call. */
public final class Moves {
  private final MovedBodies bodies;
  private final UpdateCache cache;

  Moves(MovedBodies bodies, UpdateCache cache) {
    this.bodies = bodies;
    this.cache = cache;
  }

  public void forEach(Consumer<Outgoing> action) {
    cache.forEach(bodies, action);
  }

  /** Their bytes, one after another, in a buffer that the next call uses again. */
  public ByteBuffer bytes(Encoding encoding) {
    return cache.encoded(encoding).join(bodies);
  }
}
