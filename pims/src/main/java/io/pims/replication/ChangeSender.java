package io.pims.replication;

import static java.util.Objects.requireNonNull;

import io.pims.link.EventRecord;
import io.pims.link.RecordType;
import io.pims.predict.Cadence;
import io.pims.predict.Timing;
import io.pims.store.Action;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;
import io.pims.store.Pass;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;

/**
 * Tells the peers of a tick's local changes: first the log, in order, and then the latest values.
 */
final class ChangeSender {
  private final long self;
  private final Timing timing;
  private final ObjectStore store;
  private final ByHandle<LocalObject> objects;
  private final AdminFeed admin;

  /** The local objects that have changed in this tick. */
  private final IntArrayList changed = new IntArrayList();

  /** Answered last, so that the answer has this tick's changes. */
  private final List<Action.Request> requests = new ArrayList<>();

  private long tick;
  private double now;

  ChangeSender(
      long self, Timing timing, ObjectStore store, ByHandle<LocalObject> objects, AdminFeed admin) {
    this.self = self;
    this.timing = timing;
    this.store = store;
    this.objects = objects;
    this.admin = admin;
  }

  void send(List<PeerLink> open, List<Pass> passes, double time) {
    tick++;
    now = time;
    requests.clear();
    noteCadences();
    for (int i = 0; i < store.log().size(); i++) {
      send(store.log().get(i), open);
    }
    describeReshaped();
    for (PeerLink link : open) {
      link.objects.hasLostAnObject = false;
      link.feed.reportChanges(changed, now);
      for (Action.Request request : requests) {
        if (request.server() == link.objects.server) {
          link.feed.bringUpToDate(request.handle());
        }
      }
      for (Pass pass : passes) {
        if (pass.server() == link.objects.server) {
          link.feed.forward(pass);
        }
      }
    }
  }

  private void noteCadences() {
    IntArrayList all = store.changed();
    for (int i = 0; i < all.size(); i++) {
      LocalObject object = objects.get(all.getInt(i));
      int changes = store.changes(all.getInt(i));
      if (object != null && (changes & ObjectStore.SHAPE) == 0) {
        object.cadence().published(now, (changes & ObjectStore.POSITION) != 0);
      }
    }
  }

  private void send(Action action, List<PeerLink> open) {
    if (action instanceof Action.OwnerChange change) {
      changeOwner(change);
    } else if (action instanceof Action.Request request) {
      requests.add(request);
    } else if (action instanceof Action.Removal removal) {
      retire(removal.handle(), RecordType.REMOVE);
    } else if (action instanceof Action.SweptMove move && move.server() == self) {
      LocalObject object = rewind(move.end());
      open.forEach(link -> link.feed.forward(move));
      object.rewound = null;
    } else if (action instanceof Action.Broadcast event && event.server() == self) {
      LocalObject object = rewind(event.sender());
      object.events += event.reliable() ? 1 : 0;
      var record = new EventRecord(event.kind(), event.data(), event.reliable(), object.events);
      // Until its marker, a peer listens for an object that prediction has already forgotten.
      open.forEach(link -> link.feed.forward(object, record, link.objects.hasLostAnObject));
      object.rewound = null;
    }
  }

  private void changeOwner(Action.OwnerChange change) {
    int handle = change.handle();
    if (objects.get(handle) != null) {
      retire(handle, RecordType.RELEASE);
      // Local events after this point are the new owner's to deliver.
      admin.writeMarker(store.id(handle));
    }
    if (change.client() != ObjectStore.NONE) {
      var object = new LocalObject(store, handle, change.epoch(), new Cadence(timing, now));
      objects.set(handle, object);
      if (change.fromPeer()) {
        describe(object, true);
      }
    }
  }

  private void retire(int handle, RecordType how) {
    LocalObject object = objects.get(handle);
    if (object != null && object.describedAs != null) {
      if (how == RecordType.REMOVE && (store.changes(handle) & ObjectStore.VISIBLE) != 0) {
        admin.reportLastMove(object, now);
      }
      admin.retire(object, how);
    }
    objects.set(handle, null);
  }

  /** Shows an object as it was at an action, and has the peers know it by that profile. */
  private LocalObject rewind(ObjectSample sample) {
    LocalObject object = requireNonNull(objects.get(sample.handle()));
    object.rewound = sample;
    if (!isDescribed(object)) {
      describe(object, false);
    }
    return object;
  }

  private void describeReshaped() {
    changed.clear();
    IntArrayList all = store.changed();
    for (int i = 0; i < all.size(); i++) {
      int handle = all.getInt(i);
      LocalObject object = objects.get(handle);
      if (object != null) {
        boolean reshaped = (store.changes(handle) & ObjectStore.SHAPE) != 0;
        if (reshaped && !(object.describedInTick == tick && isDescribed(object))) {
          describe(object, false);
        }
        changed.add(handle);
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // A profile is replaced whole, and comparing two is slow.
  private static boolean isDescribed(LocalObject object) {
    return object.describedAs == object.profile();
  }

  private void describe(LocalObject object, boolean claims) {
    admin.describe(object, claims, now);
    object.describedAs = object.profile();
    object.describedInTick = tick;
  }
}
