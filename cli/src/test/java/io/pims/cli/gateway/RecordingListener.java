package io.pims.cli.gateway;

import io.pims.client.ConnectionException;
import io.pims.client.Event;
import io.pims.client.LeaveReason;
import io.pims.client.Listener;
import io.pims.client.RefusedException;
import io.pims.client.SeenObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Notes what a client hears, as short lines that name objects rather than ids. */
final class RecordingListener implements Listener {
  private final List<String> lines = new ArrayList<>();

  /** What was heard since the last call. */
  synchronized List<String> take() {
    List<String> taken = List.copyOf(lines);
    lines.clear();
    return taken;
  }

  synchronized List<String> peek() {
    return List.copyOf(lines);
  }

  @Override
  public synchronized void onEnter(String observer, SeenObject object) {
    lines.add("enter " + object.name());
  }

  @Override
  public synchronized void onUpdate(SeenObject object) {
    lines.add("update " + object.name());
  }

  @Override
  public synchronized void onLeave(String observer, SeenObject object, LeaveReason reason) {
    lines.add("leave " + object.name() + " " + reason);
  }

  @Override
  public synchronized void onEvent(String observer, Event event) {
    lines.add(event.kind() + ": " + event.text());
  }

  @Override
  public synchronized void onGap(String observer) {
    lines.add("gap");
  }

  @Override
  public synchronized void onReconnect(Set<String> lostObjects) {
    lines.add("reconnect, " + lostObjects.size() + " lost");
  }

  @Override
  public synchronized void onError(RefusedException error) {
    lines.add("error " + error.code());
  }

  @Override
  public synchronized void onClose(ConnectionException cause) {
    lines.add("disconnect");
  }
}
