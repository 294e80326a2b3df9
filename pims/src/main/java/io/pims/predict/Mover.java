package io.pims.predict;

import io.pims.model.Profile;

/** One of this server's objects, as it is now. */
public interface Mover {
  double x();

  double y();

  double z();

  Profile profile();

  Cadence cadence();
}
