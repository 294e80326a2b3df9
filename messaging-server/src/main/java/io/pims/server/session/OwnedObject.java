package io.pims.server.session;

import io.pims.engine.Body;
import io.pims.registry.RegistryChange;
import io.pims.registry.StoredObject;

/** One of a session's objects. */
final class OwnedObject {
  final Body body;
  boolean persistent;

  /** The body's revision when the registry was last given it. */
  long storedRevision;

  /** The tick that its last move waited for. */
  long movedBeforeTick = -1;

  OwnedObject(Body body, boolean persistent) {
    this.body = body;
    this.persistent = persistent;
    storedRevision = body.revision();
  }

  StoredObject stored() {
    return new StoredObject(body.id(), body.epoch(), body.profile(), body.situation(), persistent);
  }

  RegistryChange.Checkpoint.Entry checkpoint() {
    return new RegistryChange.Checkpoint.Entry(body.id(), body.epoch(), body.situation());
  }

  RegistryChange.RemoveObjects.Entry removal() {
    return new RegistryChange.RemoveObjects.Entry(body.id(), body.epoch());
  }
}
