package io.pims.engine;

import io.pims.link.Lane;
import io.pims.link.RecordWriter;
import java.util.function.BiConsumer;

/**
 * The records waiting for one peer. A broker's cost is by the message, so they go together: on the
 * PUM lane if any of them belongs there, and otherwise on the APUM lane.
 */
final class LocalBatch {
  private final BiConsumer<Lane, RecordWriter> sender;
  private final Batch batch = new Batch(this::send);
  private Lane lane = Lane.APUM;

  /** {@code sender} makes a message of the writer's records and sends it. */
  LocalBatch(BiConsumer<Lane, RecordWriter> sender) {
    this.sender = sender;
  }

  /** Where the next record of the collision-window tier or of a snapshot goes. */
  RecordWriter apums() {
    return batch.records();
  }

  /** Where the next record of the interaction tier goes. */
  RecordWriter pums() {
    RecordWriter records = batch.records();
    lane = Lane.PUM;
    return records;
  }

  /** The same, for one that must arrive together with the last record. */
  RecordWriter samePum() {
    lane = Lane.PUM;
    return batch.sameMessage();
  }

  void sendIfAny() {
    batch.sendIfAny();
  }

  /** Sends an empty message on each lane. */
  void probe() {
    sendIfAny();
    batch.send();
    lane = Lane.PUM;
    batch.send();
  }

  private void send(RecordWriter records) {
    sender.accept(lane, records);
    lane = Lane.APUM;
  }
}
