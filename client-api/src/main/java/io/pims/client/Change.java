package io.pims.client;

import io.pims.wire.Command;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** New settings for one object; what isn't given stays. */
public final class Change extends Traits<Change> {
  private final String id;

  private Change(String id, Values traits) {
    super(traits);
    this.id = id;
  }

  public static Change of(String id) {
    return new Change(id, new Values());
  }

  @Override
  Change with(Values changed) {
    return new Change(id, changed);
  }

  Command toWire(@Nullable BigInteger req) {
    return new Command.Change(
        req,
        id,
        null,
        traits.aura,
        traits.maxSpeed,
        null,
        null,
        traits.persistent,
        traits.interest());
  }
}
