package io.pims.store;

/**
 * A peer's swept object came within range of a local one and went out again, in one move. The peer
 * must be told, as only this server is sure where the local object was.
 */
public record Pass(long server, String sweptId, long moveNumber, int passed) {}
