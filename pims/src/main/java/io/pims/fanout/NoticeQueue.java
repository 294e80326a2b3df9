package io.pims.fanout;

import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One client's ordered deliveries. In a short queue an enter shows its object as it was on
 * entering. Beyond that it waits as a reference and is filled in when it is taken, so a huge view
 * is slow to arrive but adds nothing to the backlog.
 */
public final class NoticeQueue {
  /** Lossy events are shed from this share of the limit on, long before it ends a client. */
  private static final int SHEDDING_DIVISOR = 64;

  /** The most bytes in a queue that counts as short. */
  private static final int SHORT_BYTES = 16 << 10;

  /** An array that has grown beyond this is let go when it is empty. */
  private static final int USUAL_SIZE = 1024;

  /** Its memory is counted with that of its pair, and later with its leave. */
  private record PendingEnter(String observerId, String seenId, int handle) implements Notice {
    @Override
    public int bytes() {
      return 0;
    }
  }

  /** An object that left the view while an enter of it waited, as it was last seen. */
  private record Departed(ObjectSample lastSeen, int leavePosition) {}

  private final ObjectStore store;
  private final Backlog total;
  private final long mostBytes;
  private final Map<String, Departed> departed = new HashMap<>(0);
  private Deque<Notice> notices = new ArrayDeque<>(2);
  private boolean hasGrown;
  private long bytes;
  private int pendingEnters;

  /** How many notices were ever taken. Positions wrap round, so only their differences count. */
  private int taken;

  /** The bytes that wait in all the queues of one engine. */
  static final class Backlog {
    long bytes;
  }

  NoticeQueue(ObjectStore store, Backlog total, long mostBytes) {
    this.store = store;
    this.total = total;
    this.mostBytes = mostBytes;
  }

  public boolean isEmpty() {
    return notices.isEmpty();
  }

  public int size() {
    return notices.size();
  }

  public long bytes() {
    return bytes;
  }

  /** Whether it holds more than its limit, so that its host must end it. */
  public boolean hasOverflowed() {
    return bytes > mostBytes;
  }

  public void add(Notice notice) {
    notices.add(notice);
    hasGrown |= notices.size() > USUAL_SIZE;
    account(notice.bytes());
  }

  /** The first notice, of which there must be one. */
  public Notice take() {
    Notice notice = notices.remove();
    int position = taken++;
    account(-notice.bytes());
    if (hasGrown && notices.isEmpty()) {
      hasGrown = false;
      notices = new ArrayDeque<>(2);
    }
    if (notice instanceof PendingEnter enter) {
      pendingEnters--;
      Departed gone = departed.isEmpty() ? null : departed.get(enter.seenId());
      return new Notice.Enter(
          enter.observerId(),
          gone == null || position - gone.leavePosition() > 0
              ? store.sample(enter.handle())
              : gone.lastSeen().withHandle(enter.handle()));
    }
    if (notice instanceof Notice.Leave leave && !departed.isEmpty()) {
      Departed gone = departed.get(leave.seenId());
      if (gone != null && gone.leavePosition() == position) {
        forget(departed.remove(leave.seenId()));
      }
    }
    return notice;
  }

  /** Throws away what waits, and returns how many notices that was. */
  public int discard() {
    int count = notices.size();
    taken += count;
    pendingEnters = 0;
    notices = new ArrayDeque<>(2);
    departed.clear();
    account(-bytes);
    return count;
  }

  boolean isShedding() {
    return bytes > mostBytes / SHEDDING_DIVISOR;
  }

  /**
   * A sample behind a reference could be older than what that will show, so it isn't short then.
   */
  boolean isShort() {
    return pendingEnters == 0 && bytes < Math.min(SHORT_BYTES, mostBytes / SHEDDING_DIVISOR);
  }

  /** Queues an enter as a reference, and returns its position. */
  int addEnter(int observer, int seen) {
    pendingEnters++;
    add(new PendingEnter(store.id(observer), store.id(seen), seen));
    return taken + notices.size() - 1;
  }

  /** A position that is not {@linkplain #holds held}. */
  int pastPosition() {
    return taken - 1;
  }

  boolean holds(int position) {
    return position - taken >= 0 && position - taken < notices.size();
  }

  /**
   * Keeps an object for its waiting enters, which must not show where it went after it left. Call
   * this just before its last leave is added.
   */
  void keep(ObjectSample lastSeen) {
    account(Notice.bytesOf(lastSeen));
    forget(departed.put(lastSeen.id(), new Departed(lastSeen, taken + notices.size())));
  }

  private void forget(@Nullable Departed gone) {
    account(gone == null ? 0 : -Notice.bytesOf(gone.lastSeen()));
  }

  private void account(long change) {
    bytes += change;
    total.bytes += change;
  }
}
