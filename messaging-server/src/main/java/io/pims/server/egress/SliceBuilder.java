package io.pims.server.egress;

import io.pims.fanout.Notice;
import io.pims.fanout.NoticeQueue;
import io.pims.fanout.UpdateTaker;
import io.pims.store.ObjectStore;
import io.pims.wire.Delivery;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Pulls one client's deliveries out of the engine, up to a size. One serves all clients in turn.
 */
final class SliceBuilder implements UpdateTaker {
  /** A little more than a position takes in the longest format. */
  private static final int UPDATE_BYTES = 96;

  private final ObjectStore store;
  private final List<Notice> notices = new ArrayList<>();
  private final List<Notice> updates = new ArrayList<>();
  private final IntArrayList moved = new IntArrayList();
  private long roomBytes;
  private long updateBytes;

  SliceBuilder(ObjectStore store) {
    this.store = store;
  }

  /** Starts a slice with the queue's first notices. The last delivery may overstep the size. */
  void begin(NoticeQueue queue, long mostBytes) {
    roomBytes = mostBytes;
    updateBytes = 0;
    while (roomBytes > 0 && !queue.isEmpty()) {
      Notice notice = queue.take();
      notices.add(notice);
      roomBytes -= notice.bytes();
    }
  }

  boolean isFull() {
    return roomBytes <= 0;
  }

  void limitTo(long bytes) {
    roomBytes = Math.min(roomBytes, bytes);
  }

  /** An estimate of what the updates taken will be on the wire. */
  long updateBytes() {
    return updateBytes;
  }

  @Override
  public boolean take(int handle, int changes) {
    if (isFull()) {
      return false;
    }
    int bytes = UPDATE_BYTES;
    if (changes == ObjectStore.POSITION) {
      moved.add(handle);
    } else {
      Notice update = new Notice.Update(store.sample(handle), changes);
      updates.add(update);
      bytes = update.bytes();
    }
    roomBytes -= bytes;
    updateBytes += bytes;
    return true;
  }

  /** Null if there is nothing to write or do. */
  @Nullable FrameSlice finish(Outbox outbox, @Nullable Delivery last, boolean closes) {
    if (notices.isEmpty() && updateBytes == 0 && last == null && !closes) {
      return null;
    }
    var positions = new PositionBatch(store, moved.toIntArray());
    moved.clear();
    return new FrameSlice(outbox, drain(notices), drain(updates), positions, last, closes);
  }

  private static List<Notice> drain(List<Notice> list) {
    List<Notice> copy = list.isEmpty() ? List.of() : new ArrayList<>(list);
    list.clear();
    return copy;
  }
}
