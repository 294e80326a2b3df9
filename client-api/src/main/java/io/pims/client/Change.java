package io.pims.client;

import io.pims.wire.Command;
import io.pims.wire.GivenFields;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** New settings for one object; what isn't given stays. */
public final class Change extends Traits<Change> {
  private final String id;

  private Change(String id, GivenFields fields) {
    super(fields);
    this.id = id;
  }

  public static Change of(String id) {
    return new Change(id, GivenFields.NONE);
  }

  @Override
  Change copyWith(GivenFields changed) {
    return new Change(id, changed);
  }

  Command toWire(@Nullable BigInteger req) {
    return new Command.Change(req, id, fields);
  }
}
