package io.pims.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Keeps the view that an engine describes, and fails on any breach of the stream's rules. */
class RecordingClient implements ViewListener {
  final Engine engine;
  final Viewer viewer;

  /** Enters and leaves as text, such as {@code a+b} and {@code a-b RANGE}. */
  final List<String> log = new ArrayList<>();

  final Map<String, Set<String>> seenBy = new HashMap<>();
  final Map<String, Situation> held = new HashMap<>();
  int updates;

  RecordingClient(Engine engine) {
    this.engine = engine;
    viewer = engine.viewer(this);
  }

  Body add(String id, Profile profile, double x, double y) {
    return engine.add(viewer, id, 1, profile, Situation.at(x, y, 0));
  }

  Set<String> seenBy(String observer) {
    return seenBy.computeIfAbsent(observer, id -> new HashSet<>());
  }

  /** The log so far, which is then forgotten. */
  List<String> drain() {
    List<String> drained = List.copyOf(log);
    log.clear();
    return drained;
  }

  void takeUpdates() {
    viewer.takeUpdates(this::takeMoves, this::takeUpdate);
  }

  private boolean takeMoves(MovedBodies moved) {
    for (int place = 0; place < moved.size(); place++) {
      Body seen = moved.body(place);
      if (moved.index(place) != seen.index() || moved.revision(place) != seen.revision()) {
        throw new AssertionError("a stale index or revision of " + seen);
      }
      takeUpdate(seen, false, false);
    }
    return true;
  }

  private boolean takeUpdate(Body seen, boolean stateChanged, boolean headingChanged) {
    Situation old = held.get(seen.id());
    if (old == null) {
      throw new AssertionError("an update of unseen " + seen);
    }
    held.put(
        seen.id(),
        new Situation(
            seen.situation().position(),
            headingChanged ? seen.heading() : old.heading(),
            stateChanged ? seen.state() : old.state()));
    updates++;
    return true;
  }

  @Override
  public void entered(Body observer, Body seen) {
    if (!seenBy(observer.id()).add(seen.id())) {
      throw new AssertionError("a doubled enter of " + seen + " for " + observer);
    }
    held.put(seen.id(), seen.situation());
    log.add(observer.id() + "+" + seen.id());
  }

  @Override
  public void left(Body observer, Body seen, LeaveReason reason) {
    if (!seenBy(observer.id()).remove(seen.id())) {
      throw new AssertionError("a leave without an enter of " + seen + " for " + observer);
    }
    if (seenBy.values().stream().noneMatch(view -> view.contains(seen.id()))) {
      held.remove(seen.id());
    }
    log.add(observer.id() + "-" + seen.id() + " " + reason);
  }

  @Override
  public void heard(Body observer, Body sender, String kind, State data, boolean reliable) {
    if (!seenBy(observer.id()).contains(sender.id())) {
      throw new AssertionError("an event of unseen " + sender + " for " + observer);
    }
    log.add(observer.id() + " hears " + new String(data.toBytes(), UTF_8));
  }

  @Override
  public void superseded(Body body) {
    log.add(body.id() + " superseded");
  }
}
