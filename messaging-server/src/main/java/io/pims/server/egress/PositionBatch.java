package io.pims.server.egress;

import io.pims.fanout.Notice;
import io.pims.store.ObjectStore;
import io.pims.wire.Delivery;
import io.pims.wire.Triple;

/**
 * Copies of some objects' positions, for updates in which nothing else has changed. These are most
 * of what a busy server sends, so they are arrays rather than an object each. Immutable.
 */
final class PositionBatch {
  private final int[] handles;
  private final String[] ids;
  private final long[] revisions;
  private final double[] positions;

  /** Keeps {@code handles}. In loops this short, the processor fetches many objects at once. */
  PositionBatch(ObjectStore store, int[] handles) {
    this.handles = handles;
    ids = new String[handles.length];
    revisions = new long[handles.length];
    positions = new double[3 * handles.length];
    for (int i = 0; i < handles.length; i++) {
      revisions[i] = store.revision(handles[i]);
      positions[3 * i] = store.x(handles[i]);
      positions[3 * i + 1] = store.y(handles[i]);
      positions[3 * i + 2] = store.z(handles[i]);
    }
    for (int i = 0; i < handles.length; i++) {
      ids[i] = store.id(handles[i]);
    }
  }

  int size() {
    return handles.length;
  }

  int handle(int place) {
    return handles[place];
  }

  long revision(int place) {
    return revisions[place];
  }

  Outgoing update(int place) {
    var position =
        new Triple(positions[3 * place], positions[3 * place + 1], positions[3 * place + 2]);
    return new Outgoing(
        new Delivery.Update(ids[place], position, null, null), handles[place], Notice.FIXED_BYTES);
  }
}
