package io.pims.client;

import io.pims.wire.Command;
import io.pims.wire.Interest;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * New settings for one object; what isn't given stays. Immutable: each {@code with} method returns
 * a changed copy.
 */
public final class Change {
  private final String id;
  private final @Nullable Double aura;
  private final @Nullable Double maxSpeed;
  private final @Nullable Boolean persistent;

  private Change(
      String id, @Nullable Double aura, @Nullable Double maxSpeed, @Nullable Boolean persistent) {
    this.id = id;
    this.aura = aura;
    this.maxSpeed = maxSpeed;
    this.persistent = persistent;
  }

  public static Change of(String id) {
    return new Change(id, null, null, null);
  }

  public Change withAura(double aura) {
    return new Change(id, aura, maxSpeed, persistent);
  }

  public Change withMaxSpeed(double maxSpeed) {
    return new Change(id, aura, maxSpeed, persistent);
  }

  public Change withPersistent(boolean persistent) {
    return new Change(id, aura, maxSpeed, persistent);
  }

  Command toWire(@Nullable BigInteger req) {
    return new Command.Change(
        req, id, null, aura, maxSpeed, null, null, persistent, Interest.NOT_GIVEN);
  }
}
