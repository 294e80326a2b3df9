package io.pims.engine;

import static java.util.Objects.requireNonNull;

import io.pims.model.Profile;
import io.pims.model.State;
import io.pims.model.Vector;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Every object that this engine knows, one for each id, and what has changed lately. */
final class Bodies {
  /** Shared by the viewers, which are served one at a time. */
  final MovedBodies moved = new MovedBodies(this);

  private final Slots<Body> slots = new Slots<>();
  private final Map<String, Body> byId = new HashMap<>();
  private final List<Body> changed = new ArrayList<>();
  private final List<Own> unsent = new ArrayList<>();
  private long lastRevision;

  /** By index, a copy of each body's revision that can be read without fetching the body. */
  private long[] revisions = {};

  @Nullable Body find(String id) {
    return byId.get(id);
  }

  Body get(int index) {
    return requireNonNull(slots.get(index));
  }

  long revision(int index) {
    return revisions[index];
  }

  void forEach(IntSet indexes, Consumer<Body> visitor) {
    indexes.forEach(index -> visitor.accept(get(index)));
  }

  int size() {
    return byId.size();
  }

  List<Body> changed() {
    return changed;
  }

  /** This server's objects with changes that peers have yet to be considered for. */
  List<Own> unsent() {
    return unsent;
  }

  void touch(Own own, int change) {
    if (own.unsent == 0) {
      unsent.add(own);
    }
    own.unsent |= change;
  }

  Body create(String id, Profile profile) {
    Body body = slots.add(index -> new Body(index, id, profile));
    byId.put(id, body);
    if (revisions.length < slots.end()) {
      revisions = Arrays.copyOf(revisions, 2 * slots.end());
    }
    mark(body, Body.SHAPE);
    return body;
  }

  void reshape(Body body, Profile profile) {
    body.setProfile(profile);
    mark(body, Body.SHAPE);
  }

  void move(Body body, double x, double y, double z) {
    if (x != body.x || y != body.y || z != body.z) {
      body.x = x;
      body.y = y;
      body.z = z;
      mark(body, Body.POSITION);
    }
  }

  void setState(Body body, State state) {
    if (!state.equals(body.state)) {
      body.state = state;
      mark(body, Body.STATE);
    }
  }

  void setHeading(Body body, Vector heading) {
    if (!heading.equals(body.heading)) {
      body.heading = heading;
      mark(body, Body.HEADING);
    }
  }

  void setExact(Body body, boolean exact) {
    if (exact != body.exact) {
      body.exact = exact;
      mark(body, Body.SHAPE);
    }
  }

  void remove(Body body, LeaveReason fate) {
    body.fate = fate;
    byId.remove(body.id());
    mark(body, Body.SHAPE);
  }

  /** Where to add what the body does. */
  Deeds deeds(Body body) {
    if (body.deeds == null) {
      body.deeds = new Deeds();
      mark(body, Body.DEEDS);
    }
    return requireNonNull(body.deeds);
  }

  /** The views have taken in every change. */
  void forgetChanges() {
    for (int i = 0; i < changed.size(); i++) {
      Body body = changed.get(i);
      body.changes = 0;
      if (body.fate != null) {
        slots.release(body.index());
      }
    }
    changed.clear();
  }

  private void mark(Body body, int change) {
    if (body.changes == 0) {
      changed.add(body);
    }
    body.changes |= change;
    body.revision = ++lastRevision;
    revisions[body.index()] = lastRevision;
    if (body.own != null) {
      touch(body.own, change);
    }
  }
}
