package io.pims.link;

import io.pims.model.Profile;

/**
 * Which object a handle stands for. Of two claims to one id, the higher epoch wins.
 *
 * @param events how many reliable events it has sent, which shows a receiver whether it missed any
 */
public record Description(String id, long epoch, Profile profile, long events) {}
