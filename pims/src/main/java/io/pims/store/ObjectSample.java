package io.pims.store;

import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.model.State;
import io.pims.model.Vector;
import org.jspecify.annotations.Nullable;

/**
 * An object as it was at one moment. Immutable, so it may outlive the handle and cross threads.
 *
 * @param revision differs after every change, and between objects
 */
public record ObjectSample(
    int handle,
    String id,
    long revision,
    Profile profile,
    double x,
    double y,
    double z,
    State state,
    @Nullable Vector heading) {
  /** An object that is not in a store, as one that is yet to be admitted. */
  public static ObjectSample unstored(Profile profile, Situation situation) {
    Vector at = situation.position();
    return new ObjectSample(
        ObjectStore.NONE,
        "",
        0,
        profile,
        at.x(),
        at.y(),
        at.z(),
        situation.state(),
        situation.heading());
  }

  public Vector position() {
    return new Vector(x, y, z);
  }

  public Situation situation() {
    return new Situation(position(), heading, state);
  }

  public ObjectSample withHandle(int other) {
    return new ObjectSample(other, id, revision, profile, x, y, z, state, heading);
  }

  /** The same object elsewhere. Its revision is 0, which no stored object has. */
  public ObjectSample movedTo(double toX, double toY, double toZ) {
    return new ObjectSample(handle, id, 0, profile, toX, toY, toZ, state, heading);
  }
}
