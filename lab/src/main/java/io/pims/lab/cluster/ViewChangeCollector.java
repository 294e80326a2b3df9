package io.pims.lab.cluster;

import io.pims.client.ConnectionException;
import io.pims.client.LeaveReason;
import io.pims.client.Listener;
import io.pims.client.PimsException;
import io.pims.client.RefusedException;
import io.pims.client.SeenObject;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the enters and leaves of many clients for one thread that takes them at every step. */
public final class ViewChangeCollector implements Listener {
  /** {@code observer} began or ceased to see {@code seen}. */
  public record ViewChange(String observer, String seen, boolean began) {}

  private List<ViewChange> waiting = new ArrayList<>();
  private @Nullable PimsException failure;
  private boolean lostAServer;

  /**
   * The changes since the last call. Throws if a client has failed, since some would be missing.
   */
  public synchronized List<ViewChange> take() {
    if (failure != null) {
      throw failure;
    }
    List<ViewChange> taken = waiting;
    waiting = new ArrayList<>();
    return taken;
  }

  /** Whether something has left a view because its server could not be reached. */
  public synchronized boolean lostAServer() {
    return lostAServer;
  }

  @Override
  public synchronized void onEnter(String observer, SeenObject object) {
    waiting.add(new ViewChange(observer, object.id(), true));
  }

  @Override
  public synchronized void onLeave(String observer, SeenObject object, LeaveReason reason) {
    waiting.add(new ViewChange(observer, object.id(), false));
    lostAServer |= reason == LeaveReason.LOST;
  }

  @Override
  public synchronized void onError(RefusedException error) {
    failure = error;
  }

  @Override
  public synchronized void onClose(ConnectionException cause) {
    failure = cause;
  }
}
