package io.pims.server.egress;

import io.micrometer.core.instrument.Counter;
import io.pims.engine.tick.Pipeline;
import io.pims.fanout.ClientView;
import io.pims.fanout.Notice;
import io.pims.fanout.NoticeQueue;
import io.pims.server.admin.metrics.Metrics;
import io.pims.server.timer.Timers;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;

/** Makes the frames: visits the clients whose deliveries are due, and no others. */
public final class Egress {
  // The bounds on one client's slice of a frame.
  private static final int LEAST_SLICE_BYTES = 4 << 10;
  private static final int MOST_SLICE_BYTES = 256 << 10;

  final Timers timers;
  final SliceBuilder builder;
  private final Pipeline<?> engine;
  private final Limits limits;
  private final Counter updatesSent;
  private final IdentityHashMap<Executor, EgressThread> threads = new IdentityHashMap<>();

  // An outbox is in each at most once.
  private final List<Outbox> dueNow = new ArrayList<>();
  private final List<Outbox> dueAtTick = new ArrayList<>();

  private long updatesInFrame;

  public Egress(Pipeline<?> engine, Limits limits, Timers timers, Metrics metrics) {
    this.engine = engine;
    this.limits = limits;
    this.timers = timers;
    builder = new SliceBuilder(engine.store());
    updatesSent = metrics.counter("updates.sent", "Updates sent to clients");
  }

  /**
   * On any thread.
   *
   * @param requestTurn has {@link Outbox#resume} called soon
   * @param isInputBlocked whether the server has stopped reading from the client
   */
  public Outbox newOutbox(
      ClientEndpoint endpoint, Runnable requestTurn, BooleanSupplier isInputBlocked) {
    NoticeQueue queue = engine.fanOut().newQueue(limits.get(Limit.CLIENT_BACKLOG_BYTES));
    return new Outbox(this, endpoint, queue, requestTurn, isInputBlocked);
  }

  /** Makes due what waited for a tick. */
  public void ticked() {
    dueAtTick.forEach(Outbox::tickHasCome);
    dueAtTick.clear();
  }

  /**
   * Pulls what is due, and hands it to the egress threads. A socket holds one slice at most, so the
   * limit on undelivered data is kept by sharing it among the clients.
   */
  public void publishFrame(int clients) {
    long share = limits.get(Limit.TOTAL_BACKLOG_BYTES) / Math.max(1, clients);
    long sliceBytes = Math.max(LEAST_SLICE_BYTES, Math.min(share, MOST_SLICE_BYTES));
    for (int i = 0; i < dueNow.size(); i++) {
      dueNow.get(i).pull(sliceBytes);
    }
    dueNow.clear();
    updatesSent.increment((double) updatesInFrame);
    updatesInFrame = 0;
    threads.values().forEach(EgressThread::publish);
  }

  void pullNow(Outbox outbox) {
    dueNow.add(outbox);
  }

  void pullAtTick(Outbox outbox) {
    dueAtTick.add(outbox);
  }

  void addToFrame(FrameSlice slice) {
    threads.computeIfAbsent(slice.outbox().endpoint.egressThread(), EgressThread::new).add(slice);
    updatesInFrame += slice.updates().size() + slice.positions().size();
  }

  void queueUpdates(ClientView<?> view, NoticeQueue queue) {
    view.takeUpdates(
        (handle, changes) -> {
          queue.add(new Notice.Update(engine.store().sample(handle), changes));
          updatesInFrame++;
          return true;
        });
  }

  void countDiscarded(int deliveries) {
    engine.statistics().deliveriesDiscarded += deliveries;
  }
}
