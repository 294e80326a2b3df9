package io.pims.registry;

import java.util.Set;

/** Another transaction holds rows that a call needs. The call changed nothing. */
public final class RowsLockedException extends RegistryException {
  private static final long serialVersionUID = 1;

  private final transient Set<String> keys;

  RowsLockedException(Set<String> keys) {
    super("another transaction has locked rows in the registry");
    this.keys = Set.copyOf(keys);
  }

  /** Those of the call's {@link RegistryChange#keys} that are locked. */
  public Set<String> keys() {
    return keys;
  }
}
