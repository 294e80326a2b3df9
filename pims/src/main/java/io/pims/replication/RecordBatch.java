package io.pims.replication;

import io.pims.link.Lane;
import io.pims.link.RecordWriter;
import java.util.function.BiConsumer;

/** The records that wait for one message. */
final class RecordBatch {
  private final RecordWriter writer = new RecordWriter();
  private final BiConsumer<Lane, RecordWriter> sender;
  private final Lane usualLane;
  private Lane lane;

  /** {@code sender} makes a message of the writer's records and sends it. */
  RecordBatch(Lane usualLane, BiConsumer<Lane, RecordWriter> sender) {
    this.sender = sender;
    this.usualLane = usualLane;
    lane = usualLane;
  }

  /** Where the next record goes. A full batch is sent first. */
  RecordWriter records() {
    if (writer.isFull()) {
      send();
    }
    return writer;
  }

  /**
   * The same for a record of the interaction tier. A broker's cost is by the message, so all of a
   * peer's records go together, on the PUM lane if any of them belongs there.
   */
  RecordWriter pums() {
    records();
    return pumInSameMessage();
  }

  /** Where a record goes that must arrive together with the last one. */
  RecordWriter sameMessage() {
    return writer;
  }

  RecordWriter pumInSameMessage() {
    lane = Lane.PUM;
    return writer;
  }

  void sendIfAny() {
    if (!writer.isEmpty()) {
      send();
    }
  }

  /** Sends a message even if it has no records. */
  void send() {
    sender.accept(lane, writer);
    lane = usualLane;
  }
}
