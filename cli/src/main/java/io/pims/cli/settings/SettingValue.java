package io.pims.cli.settings;

/** A setting's value. {@code origin} is for messages, such as {@code PIMS_PORT}. */
public record SettingValue(String value, String origin) {
  /** Leaves out the value, which may be a secret. */
  @Override
  public String toString() {
    return origin;
  }
}
