package io.pims.server.session;

import io.pims.engine.Body;
import io.pims.engine.LeaveReason;
import io.pims.engine.ViewListener;
import io.pims.engine.Viewer;
import io.pims.model.State;
import io.pims.registry.StoredObject;
import io.pims.server.access.Grant;
import io.pims.wire.Delivery;
import io.pims.wire.Motion;
import io.pims.wire.Triple;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A client's objects and view, which outlast a connection by {@code linger}. */
final class Session implements ViewListener {
  /** The hash of the resume secret, which is all that the server keeps of it. */
  final String key;

  final Viewer viewer;

  /** Concurrent because the inbox checks ids on the gateways' threads. */
  final Map<String, OwnedObject> objects = new ConcurrentHashMap<>(2);

  Duration linger;
  @Nullable Client client;

  /** Whether the registry has, or may have, a row for it. */
  boolean stored;

  /** Whether a transaction is under way. Until it ends, nothing else may change the session. */
  boolean writing;

  long leftAtNanos;

  /** From the token of its latest hello. */
  Grant grant = Grant.EVERYTHING;

  /** How many objects the transaction under way will add. */
  int objectsToCome;

  private final Shared shared;

  Session(String key, Duration linger, Shared shared) {
    this.key = key;
    this.linger = linger;
    this.shared = shared;
    viewer = shared.engine.viewer(this);
    leftAtNanos = shared.nowNanos;
  }

  void add(StoredObject object) {
    Body body =
        shared.engine.add(
            viewer, object.id(), object.epoch(), object.profile(), object.situation());
    objects.put(object.id(), new OwnedObject(body, object.persistent()));
    shared.objects++;
    shared.tap.moved(body);
  }

  void remove(OwnedObject object) {
    if (objects.remove(object.body.id()) != null) {
      shared.objects--;
      shared.engine.remove(object.body);
    }
  }

  /** Applies the parts of a motion that it has. */
  void move(OwnedObject object, Motion motion) {
    Triple pos = motion.pos();
    if (pos != null && motion.teleport()) {
      shared.engine.teleport(object.body, pos.x(), pos.y(), pos.z());
    } else if (pos != null) {
      shared.engine.move(object.body, pos.x(), pos.y(), pos.z());
    }
    if (motion.state() != null) {
      shared.engine.setState(object.body, Translation.state(motion.state()));
    }
    if (motion.heading() != null) {
      shared.engine.setHeading(object.body, Translation.vector(motion.heading()));
    }
    if (pos != null || motion.state() != null || motion.heading() != null) {
      shared.tap.moved(object.body);
    }
  }

  /** The object that its client follows from region to region, if any. */
  @Nullable Body lead() {
    OwnedObject lead = client == null || client.leadId == null ? null : objects.get(client.leadId);
    return lead == null ? null : lead.body;
  }

  boolean hasSweptObject() {
    return objects.values().stream().anyMatch(object -> object.body.profile().swept());
  }

  /** Describes the whole view to a client that has just connected. */
  void replayView() {
    viewer.replay((observer, seen) -> deliver(Translation.enter(observer, seen), seen));
  }

  @Override
  public void entered(Body observer, Body seen) {
    shared.tap.entered(observer, seen);
    deliver(Translation.enter(observer, seen), seen);
  }

  @Override
  public void left(Body observer, Body seen, LeaveReason reason) {
    shared.tap.left(observer, seen, reason);
    if (reason == LeaveReason.LOST && !objects.containsKey(observer.id())) {
      // The observer has gone to another server, where it sees on.
      return;
    }
    deliver(Translation.leave(observer, seen, reason), seen);
  }

  @Override
  public void heard(Body observer, Body sender, String kind, State data, boolean reliable) {
    if (client == null) {
      shared.meters.deliveriesDiscarded.increment();
    } else if (!reliable && client.outbox.isUnderPressure()) {
      shared.meters.eventsShed.increment();
    } else {
      client.deliver(
          new Delivery.Event(observer.id(), sender.id(), kind, shared.updates.payloadOf(data)));
    }
  }

  @Override
  public int prefetch(Body seen) {
    return seen.profile().name().length()
        + seen.profile().type().length()
        + (client == null ? 0 : client.outbox.prefetch());
  }

  @Override
  public void updatesWaiting() {
    if (client != null) {
      client.noteWaiting();
    }
  }

  @Override
  public void superseded(Body body) {
    shared.tap.superseded(body);
    objects.remove(body.id());
    shared.objects--;
    shared.taken.putIfAbsent(this, shared.nowNanos);
  }

  private void deliver(Delivery delivery, Body seen) {
    if (client != null) {
      client.deliver(new Outgoing(delivery, seen));
    }
  }
}
