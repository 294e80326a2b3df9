package io.pims.server.session;

import static java.util.Objects.requireNonNullElse;

import io.pims.engine.tick.Pipeline;
import io.pims.fanout.ClientView;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.registry.RegistryChange;
import io.pims.registry.StoredObject;
import io.pims.store.ObjectStore;
import io.pims.wire.ErrorCode;
import io.pims.wire.Excerpt;
import io.pims.wire.Motion;
import io.pims.wire.Refusal;
import io.pims.wire.Triple;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One session's objects, and every change that it makes to them in the engine. */
final class SessionObjects {
  /** Concurrent because the inbox checks ids on the gateways' threads. */
  private final Map<String, OwnedObject> byId = new ConcurrentHashMap<>(2);

  private final Pipeline<Session> engine;
  private final ObjectStore store;
  private final ClientView<Session> view;
  private final IntConsumer onPublished;

  /** {@code onPublished} gets the handle of an object that is new, or whose client has moved it. */
  SessionObjects(Pipeline<Session> engine, ClientView<Session> view, IntConsumer onPublished) {
    this.engine = engine;
    this.view = view;
    this.onPublished = onPublished;
    store = engine.store();
  }

  /** The object that a command's field names. */
  OwnedObject require(String field, String id) throws Refusal {
    OwnedObject object = get(id);
    if (object == null) {
      throw new Refusal(
          ErrorCode.UNKNOWN_OBJECT,
          field + " is not an object of this client, got " + Excerpt.quoted(id));
    }
    return object;
  }

  /** Null also for one that another server has claimed since the last tick. */
  @Nullable OwnedObject get(String id) {
    OwnedObject object = byId.get(id);
    return object != null && view.owns(object.handle) ? object : null;
  }

  List<OwnedObject> all() {
    return byId.values().stream().filter(object -> view.owns(object.handle)).toList();
  }

  /** A live set that any thread may read. */
  Set<String> ids() {
    return byId.keySet();
  }

  int size() {
    return byId.size();
  }

  boolean isEmpty() {
    return byId.isEmpty();
  }

  boolean isSwept(OwnedObject object) {
    return profile(object).swept();
  }

  Profile profile(OwnedObject object) {
    return requireNonNullElse(object.suspendedProfile, store.profile(object.handle));
  }

  StoredObject stored(OwnedObject object) {
    Situation situation = store.sample(object.handle).situation();
    return new StoredObject(object.id, object.epoch, profile(object), situation, object.persistent);
  }

  /** The objects that have changed since they were last saved, which now count as saved. */
  List<RegistryChange.Checkpoint.Entry> takeUnsaved(Predicate<OwnedObject> isWanted) {
    List<RegistryChange.Checkpoint.Entry> entries = new ArrayList<>();
    for (OwnedObject object : all()) {
      if (object.storedRevision != store.revision(object.handle) && isWanted.test(object)) {
        object.storedRevision = store.revision(object.handle);
        entries.add(checkpoint(object));
      }
    }
    return entries;
  }

  RegistryChange.Checkpoint.Entry checkpoint(OwnedObject object) {
    Situation situation = store.sample(object.handle).situation();
    return new RegistryChange.Checkpoint.Entry(object.id, object.epoch, situation);
  }

  void add(StoredObject stored) {
    int handle =
        engine.add(view, stored.id(), stored.epoch(), stored.profile(), stored.situation());
    OwnedObject object = new OwnedObject(stored, handle);
    object.storedRevision = store.revision(handle);
    byId.put(object.id, object);
    onPublished.accept(handle);
  }

  /** Applies the fields that the motion has. */
  void move(OwnedObject object, Motion motion) {
    Triple pos = motion.pos();
    if (pos != null && motion.teleport()) {
      engine.teleport(object.handle, pos.x(), pos.y(), pos.z());
    } else if (pos != null) {
      engine.move(object.handle, pos.x(), pos.y(), pos.z());
    }
    if (motion.state() != null) {
      store.setState(object.handle, FieldTranslation.state(motion.state()));
    }
    if (motion.heading() != null) {
      store.setHeading(object.handle, FieldTranslation.vector(motion.heading()));
    }
    if (pos != null || motion.state() != null || motion.heading() != null) {
      onPublished.accept(object.handle);
    }
  }

  /** This also ends a suspension. */
  void change(OwnedObject object, Profile profile) {
    releaseSuspendedProfile(object);
    engine.change(object.handle, profile);
  }

  /** Takes an object out of every view, and blinds it, without forgetting anything about it. */
  void suspend(OwnedObject object) {
    Profile profile = profile(object);
    change(
        object,
        Profile.withoutAura()
            .withName(profile.name())
            .withType(profile.type())
            .withWorld(profile.world()));
    object.suspendedProfile = profile;
    store.memory().charge(profile, 1);
  }

  void remove(OwnedObject object) {
    if (get(object.id) != null) {
      engine.remove(object.handle);
    }
    forget(object.id);
  }

  /** Lets go of an object that the engine no longer has as this session's. */
  void forget(String id) {
    OwnedObject object = byId.remove(id);
    if (object != null) {
      releaseSuspendedProfile(object);
    }
  }

  private void releaseSuspendedProfile(OwnedObject object) {
    if (object.suspendedProfile != null) {
      store.memory().charge(object.suspendedProfile, -1);
      object.suspendedProfile = null;
    }
  }
}
