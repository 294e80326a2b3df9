package io.pims.registry;

/**
 * The registry could not do what was asked. The message is meant for an operator. It has no cause,
 * because a driver's exceptions may quote a password.
 */
public sealed class RegistryException extends Exception
    permits NameLostException, RowsLockedException {
  private static final long serialVersionUID = 1;

  RegistryException(String message) {
    super(message);
  }
}
