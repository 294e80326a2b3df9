package io.pims.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.model.Influence;
import io.pims.model.Profile;
import io.pims.model.Vector;
import io.pims.predict.PositionSample;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.nio.ByteBuffer;
import java.util.Map;

/** Collects the records of one message. {@link RecordReader} is its mirror. */
public final class RecordWriter {
  static final int SURPRISE = 1;
  static final int HAS_Z = 2;
  static final int HAS_STATE = 4;
  static final int HAS_HEADING = 8;

  private static final int BATCH_BYTES = 64 * 1024;
  private static final int FIXED_FIELD_BYTES = 128;

  private ByteBuffer out = ByteBuffer.allocate(1024);

  public boolean isEmpty() {
    return size() == 0;
  }

  /** Whether it is time to send what is here. */
  public boolean isFull() {
    return size() >= BATCH_BYTES;
  }

  public void describe(int handle, Description description, PositionReport report) {
    signal(RecordType.DESCRIBE, handle);
    text(description.id());
    number(description.epoch());
    profile(description.profile());
    number(description.events());
    report(report);
  }

  public void position(RecordType type, int handle, PositionReport report) {
    signal(type, handle);
    report(report);
  }

  public void path(int handle, long pathNumber, DoubleArrayList corners) {
    signal(RecordType.PATH, handle);
    number(pathNumber);
    number(corners.size() / 3);
    room(Double.BYTES * corners.size());
    for (int i = 0; i < corners.size(); i++) {
      out.putDouble(corners.getDouble(i));
    }
  }

  /** The swept object goes by its id: its handle may have been reused by the time this arrives. */
  public void pass(int handle, String sweptId, long pathNumber, int times) {
    signal(RecordType.PASS, handle);
    number(pathNumber);
    text(sweptId);
    room(0).put((byte) times);
  }

  /** A handover marker or a request, which name an object under the epoch of its new owner. */
  public void naming(RecordType type, String id, long epoch) {
    signal(type, epoch);
    text(id);
  }

  public void event(int handle, EventRecord event) {
    signal(RecordType.EVENT, handle);
    text(event.kind());
    bytes(event.data().toBytes());
    room(0).put((byte) (event.reliable() ? 1 : 0));
    number(event.number());
  }

  /** A record that is only a type and a number. Every record starts so. */
  public void signal(RecordType type, long value) {
    room(0).put(type.code());
    number(value);
  }

  int size() {
    return out.position();
  }

  void drainTo(ByteBuffer target) {
    target.put(out.flip());
    out.clear();
  }

  private void report(PositionReport report) {
    PositionSample sample = report.sample;
    boolean hasZ = Double.doubleToRawLongBits(sample.z) != 0;
    int flags =
        (sample.surprise ? SURPRISE : 0)
            | (hasZ ? HAS_Z : 0)
            | (report.state != null ? HAS_STATE : 0)
            | (report.heading != null ? HAS_HEADING : 0);
    room(0).put((byte) flags).putDouble(sample.x).putDouble(sample.y);
    if (hasZ) {
      out.putDouble(sample.z);
    }
    out.putFloat(sample.radius).putFloat(sample.cap);
    if (report.state != null) {
      bytes(report.state.toBytes());
    }
    if (report.heading != null) {
      vector(report.heading);
    }
  }

  private void profile(Profile profile) {
    text(profile.name());
    text(profile.type());
    text(profile.world());
    room(0).putDouble(profile.hasAura() ? profile.aura() : Influence.NONE);
    out.putDouble(profile.maxSpeed()).putDouble(profile.margin());
    vector(profile.box());
    radii(profile.emits());
    radii(profile.senses());
  }

  private void radii(Map<String, Double> radii) {
    number(radii.size());
    radii.forEach(
        (kind, radius) -> {
          text(kind);
          room(0).putDouble(radius);
        });
  }

  private void vector(Vector vector) {
    room(0).putDouble(vector.x()).putDouble(vector.y()).putDouble(vector.z());
  }

  private void text(String text) {
    bytes(text.getBytes(UTF_8));
  }

  private void bytes(byte[] bytes) {
    number(bytes.length);
    room(bytes.length).put(bytes);
  }

  /** Seven bits a byte, lowest first. */
  private void number(long value) {
    room(0);
    long rest = value;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      out.put((byte) (rest | 0x80));
    }
    out.put((byte) rest);
  }

  private ByteBuffer room(int extraBytes) {
    int needed = FIXED_FIELD_BYTES + extraBytes;
    if (out.remaining() < needed) {
      out = ByteBuffer.allocate(2 * out.capacity() + needed).put(out.flip());
    }
    return out;
  }
}
