package io.pims.registry;

/** Another server has taken this one's name and rows. Every later call fails the same way. */
public final class NameLostException extends RegistryException {
  private static final long serialVersionUID = 1;

  NameLostException(String name) {
    super("another server took the name '" + name + "' while this one was away from the registry");
  }
}
