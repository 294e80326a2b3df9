package io.pims.wire.datagram;

/**
 * One datagram's content.
 *
 * @param after its batch must wait until every batch up to this one has been taken
 */
public record Datagram(Receipt receipt, long after, FrameBatch batch) {}
