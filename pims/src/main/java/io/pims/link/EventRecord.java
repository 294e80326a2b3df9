package io.pims.link;

import io.pims.model.State;

/**
 * Something that an object sends to all that are in range for a kind.
 *
 * @param number the sender's count of reliable events, this one included
 */
public record EventRecord(String kind, State data, boolean reliable, long number) {}
