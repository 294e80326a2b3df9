package io.pims.engine;

import io.pims.link.RecordWriter;
import java.util.function.Consumer;

/** The records waiting for one lane. */
final class Batch {
  private final RecordWriter writer = new RecordWriter();
  private final Consumer<RecordWriter> sender;

  /** {@code sender} makes a message of the writer's records and sends it. */
  Batch(Consumer<RecordWriter> sender) {
    this.sender = sender;
  }

  /** Where the next record goes. A full batch is sent first. */
  RecordWriter records() {
    if (writer.isFull()) {
      send();
    }
    return writer;
  }

  /** Where a record goes that must arrive together with the last one. */
  RecordWriter sameMessage() {
    return writer;
  }

  void sendIfAny() {
    if (!writer.isEmpty()) {
      send();
    }
  }

  /** Sends a message even if it has no records. */
  void send() {
    sender.accept(writer);
  }
}
