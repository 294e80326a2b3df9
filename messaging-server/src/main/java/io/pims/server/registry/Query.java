package io.pims.server.registry;

import io.pims.registry.Registry;
import io.pims.registry.RegistryException;

/** Something to ask of the registry, on the writer's thread. */
@FunctionalInterface
public interface Query<T> {
  T run(Registry registry) throws RegistryException;
}
