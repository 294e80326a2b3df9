package io.pims.server.registry;

import io.pims.registry.RegistryChange;
import java.util.List;

/** Changes that a client waits for. Both callbacks of the writer run on the engine's thread. */
public interface Transaction {
  /** How many new object ids it needs. */
  default int idsNeeded() {
    return 0;
  }

  /** What to write. Called once, on the writer's thread. */
  List<RegistryChange> changes(List<String> newIds);

  /** What takes {@link #changes} back, for a write that failed and yet may have taken effect. */
  List<RegistryChange> undo();

  /** The changes are durable. */
  void committed();

  /** Nothing has changed. */
  void failed();
}
