package io.pims.store;

/** One kind of influence in one world. Only objects that share such a space can meet. */
public record SpaceKey(String world, String kind) {}
