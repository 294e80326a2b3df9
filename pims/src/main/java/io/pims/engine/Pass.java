package io.pims.engine;

/** A peer's swept object saw one of ours in passing, {@code times} times. */
record Pass(String sweptId, Own passed, int times) {}
