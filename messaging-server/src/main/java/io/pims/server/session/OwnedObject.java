package io.pims.server.session;

import io.pims.model.Profile;
import io.pims.registry.RegistryChange;
import io.pims.registry.StoredObject;
import org.jspecify.annotations.Nullable;

/** One of a session's objects. */
final class OwnedObject {
  final String id;
  final long epoch;
  final int handle;
  boolean persistent;

  /** Its true profile while it is suspended, when the engine has one without any reach. */
  @Nullable Profile suspendedProfile;

  /** The object's revision when the registry was last given it. */
  long storedRevision;

  /** The tick that its last move waited for. */
  long movedBeforeTick = -1;

  OwnedObject(StoredObject stored, int handle) {
    id = stored.id();
    epoch = stored.epoch();
    persistent = stored.persistent();
    this.handle = handle;
  }

  RegistryChange.RemoveObjects.Entry removal() {
    return new RegistryChange.RemoveObjects.Entry(id, epoch);
  }
}
