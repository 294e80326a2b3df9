package io.pims.server.session;

import io.pims.engine.Body;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The latest update made of each body, so that all of its watchers share one. */
final class UpdateCache {
  private long[] versions = new long[0];
  private @Nullable Outgoing[] updates = new Outgoing[0];

  Outgoing of(Body body, boolean withState, boolean withHeading) {
    int index = body.index();
    if (index >= versions.length) {
      versions = Arrays.copyOf(versions, 2 * index + 16);
      updates = Arrays.copyOf(updates, versions.length);
    }
    long version = body.revision() << 2 | (withState ? 2 : 0) | (withHeading ? 1 : 0);
    Outgoing update = updates[index];
    if (update == null || versions[index] != version) {
      update = new Outgoing(Translation.update(body, withState, withHeading));
      updates[index] = update;
      versions[index] = version;
    }
    return update;
  }
}
