package io.pims.wire;

import java.util.Locale;

/** Every bound that a server puts on its clients. {@link Limits} holds the values in force. */
public enum Limit {
  MESSAGE_BYTES(1 << 20, 1 << 30, "bytes in one message"),
  NESTING(16, 1_000, "levels of nesting in a JSON message"),
  LABEL_BYTES(256, 256, "bytes in a name, world, type or kind"),
  KINDS(16, 1 << 10, "kinds of influence of one object"),
  STATE_BYTES(1_000, 65_535, "bytes in an object's state"),
  EVENT_BYTES(64 << 10, 1 << 30, "bytes in an event"),
  MAGNITUDE(
      1_000_000_000_000_000L, 1_000_000_000_000_000L, "size of a coordinate, radius or speed"),
  DATAGRAM_BYTES(1_200, 65_507, "bytes in one datagram"),
  BROKER_FRAME_BYTES(128 << 10, 1 << 30, "bytes in one frame from a topic subscriber"),
  CLIENT_BACKLOG_BYTES(64 << 20, Long.MAX_VALUE, "undelivered bytes for one client"),
  TOTAL_BACKLOG_BYTES(shareOfHeap(4), Long.MAX_VALUE, "undelivered bytes for all clients"),
  TOTAL_INPUT_BYTES(
      shareOfHeap(32),
      Long.MAX_VALUE,
      "bytes of unfinished, and of waiting, messages from all clients"),
  // CLIENTS and OBJECTS default to less where that many would not fit the heap.
  CLIENTS(Math.min(shareOfHeap(4) / 4096, 65_536), Integer.MAX_VALUE, "clients of one server"),
  OBJECTS(Math.min(shareOfHeap(2) / 2048, 1_000_000), Integer.MAX_VALUE, "objects of one server"),
  OBJECT_MEMORY_BYTES(
      shareOfHeap(2), Long.MAX_VALUE, "bytes for the objects that one server knows"),
  // A quarter of the heap at 96 bytes a pair: 48 in view, and as many while its enter waits.
  PAIRS(Math.min(shareOfHeap(4) / 96, 1 << 29), 1 << 29, "pairs in view on one server");

  private final long defaultValue;
  private final long ceiling;
  private final String description;

  Limit(long defaultValue, long ceiling, String description) {
    this.defaultValue = defaultValue;
    this.ceiling = ceiling;
    this.description = description;
  }

  /** The name in flags and metrics, such as {@code message-bytes}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** What is counted, to follow "the most" in a help text. */
  public String description() {
    return description;
  }

  long defaultValue() {
    return defaultValue;
  }

  /** The highest setting that the formats and the registry can carry. */
  long ceiling() {
    return ceiling;
  }

  private static long shareOfHeap(int divisor) {
    return Runtime.getRuntime().maxMemory() / divisor;
  }
}
