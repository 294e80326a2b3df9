package io.pims.registry;

import io.pims.model.Profile;
import io.pims.model.Situation;

/** An object as the registry holds it. Of two claims to own it, the higher {@code epoch} wins. */
public record StoredObject(
    String id, long epoch, Profile profile, Situation situation, boolean persistent) {}
