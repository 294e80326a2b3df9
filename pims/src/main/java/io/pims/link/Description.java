package io.pims.link;

import io.pims.model.Profile;

/** Which object a handle stands for. Of two claims to one id, the higher epoch wins. */
public record Description(String id, long epoch, Profile profile) {}
