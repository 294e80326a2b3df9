package io.pims.server.session;

import io.pims.engine.tick.Pipeline;
import io.pims.fanout.ClientView;
import io.pims.registry.RegistryChange;
import io.pims.server.access.Grant;
import io.pims.server.registry.RegistryWriter;
import io.pims.server.timer.Timers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** A client's objects and view, which outlast a connection. */
public final class Session implements SessionLifecycle.Effects {
  /** The hash of the resume secret, which is all that the server keeps of it. */
  final String key;

  final ClientView<Session> view;
  final SessionObjects objects;
  final SessionLifecycle lifecycle = new SessionLifecycle(this);
  Duration linger;
  @Nullable Client client;

  /** Whether the registry has, or may have, a row for it. */
  boolean isStored;

  /** Whether another server is taking it. */
  boolean isLeaving;

  /** From the token of its latest hello. */
  Grant grant = Grant.EVERYTHING;

  /** How many objects the registration under way will add. */
  int objectsToCome;

  /** Whether it waits for a checkpoint. */
  boolean hasUnsavedMoves;

  private final RegistryWriter registry;
  private final Timers.Alarm lingerAlarm;
  private final Consumer<Session> onEnded;

  Session(
      String key,
      Duration linger,
      Pipeline<Session> engine,
      RegistryWriter registry,
      Timers timers,
      IntConsumer onPublished,
      Consumer<Session> onEnded) {
    this.key = key;
    this.linger = linger;
    this.registry = registry;
    this.onEnded = onEnded;
    view = engine.fanOut().newView(this);
    objects = new SessionObjects(engine, view, onPublished);
    lingerAlarm = timers.alarm(() -> lifecycle.end(SessionLifecycle.Ending.EXPIRED));
  }

  void connect(Client connected, Duration newLinger) {
    lifecycle.connect();
    client = connected;
    if (isStored && !newLinger.equals(linger)) {
      registry.writeSoon(new RegistryChange.PutClient(key, newLinger));
    }
    linger = newLinger;
  }

  @Override
  public void startLinger() {
    if (linger.isZero()) {
      lifecycle.end(SessionLifecycle.Ending.EXPIRED);
    } else {
      lingerAlarm.setIn(linger.toNanos());
    }
  }

  @Override
  public void cancelLinger() {
    lingerAlarm.cancel();
  }

  @Override
  public boolean removeObjects(SessionLifecycle.Ending ending) {
    List<RegistryChange.RemoveObjects.Entry> removals = new ArrayList<>();
    for (OwnedObject object : objects.all()) {
      if (!object.persistent || ending == SessionLifecycle.Ending.TRANSFERRED) {
        removals.add(object.removal());
        objects.remove(object);
      } else if (ending == SessionLifecycle.Ending.EVICTED) {
        objects.suspend(object);
      }
    }
    boolean remain = !objects.all().isEmpty();
    if (remain && !removals.isEmpty()) {
      registry.writeSoon(new RegistryChange.RemoveObjects(removals));
    }
    return remain;
  }

  @Override
  public void forget() {
    onEnded.accept(this);
    if (isStored) {
      registry.writeSoon(new RegistryChange.RemoveClient(key));
    }
  }
}
