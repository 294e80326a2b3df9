package io.pims.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.pims.model.Influence;
import io.pims.model.Profile;
import io.pims.model.State;
import io.pims.model.Vector;
import io.pims.predict.PositionSample;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Steps through the records of a message. {@link RecordWriter} is its mirror. */
public final class RecordReader {
  private static final List<RecordType> TYPES = List.of(RecordType.values());

  private final PositionReport report = new PositionReport();
  private final DoubleArrayList corners = new DoubleArrayList();
  private final ByteBuffer in;
  private RecordType type = RecordType.GOODBYE;
  private long value;
  private @Nullable Description description;
  private @Nullable EventRecord event;
  private String id = "";
  private long pathNumber;
  private int times;

  public RecordReader(LinkMessage message) {
    in = message.records();
  }

  /** Reads the next record whole; false at the end. */
  public boolean next() throws MalformedMessageException {
    if (!in.hasRemaining()) {
      return false;
    }
    try {
      type = TYPES.get(in.get());
      value = number();
      switch (type) {
        case DESCRIBE -> {
          description = new Description(text(), number(), profile(), number());
          readReport();
        }
        case LIVE, DORMANT, REFRESH -> readReport();
        case PATH -> readPath();
        case PASS -> {
          pathNumber = number();
          id = text();
          times = Byte.toUnsignedInt(in.get());
        }
        case HANDOVER_MARKER, REQUEST -> id = text();
        case EVENT -> event = new EventRecord(text(), State.of(bytes()), in.get() != 0, number());
        default -> {}
      }
      return true;
    } catch (BufferUnderflowException | IndexOutOfBoundsException | IllegalArgumentException e) {
      throw new MalformedMessageException("a record is cut short or garbled", e);
    }
  }

  public RecordType type() {
    return type;
  }

  /** The number of a sync. */
  public long value() {
    return value;
  }

  /** The sender's number for the object that the record is about. */
  public int handle() {
    return (int) value;
  }

  public Description description() {
    return requireNonNull(description);
  }

  public PositionReport report() {
    return report;
  }

  /** As x, y, z; overwritten by the next path. */
  public DoubleArrayList corners() {
    return corners;
  }

  /** The object that a pass, a handover marker or a request names. */
  public String id() {
    return id;
  }

  public long pathNumber() {
    return pathNumber;
  }

  public int times() {
    return times;
  }

  public EventRecord event() {
    return requireNonNull(event);
  }

  private void readPath() {
    pathNumber = number();
    corners.clear();
    for (long left = number(); left > 0; left--) {
      Vector corner = vector();
      corners.add(corner.x());
      corners.add(corner.y());
      corners.add(corner.z());
    }
    if (corners.size() < 6) {
      throw new IllegalArgumentException("a path has fewer than two corners");
    }
  }

  private void readReport() {
    int flags = in.get();
    PositionSample sample = report.sample;
    sample.surprise = (flags & RecordWriter.SURPRISE) != 0;
    sample.x = in.getDouble();
    sample.y = in.getDouble();
    sample.z = (flags & RecordWriter.HAS_Z) != 0 ? in.getDouble() : 0;
    sample.radius = in.getFloat();
    sample.cap = in.getFloat();
    boolean finite =
        Double.isFinite(sample.x) && Double.isFinite(sample.y) && Double.isFinite(sample.z);
    if (!(finite && sample.radius >= 0 && sample.cap >= 0)) {
      throw new IllegalArgumentException("a position is not finite, or a radius is negative");
    }
    report.state = (flags & RecordWriter.HAS_STATE) != 0 ? State.of(bytes()) : null;
    report.heading = (flags & RecordWriter.HAS_HEADING) != 0 ? vector() : null;
  }

  private Profile profile() {
    Profile profile = Profile.withoutAura().withName(text()).withType(text()).withWorld(text());
    double aura = in.getDouble();
    return (aura == Influence.NONE ? profile : profile.withAura(aura))
        .withMaxSpeed(in.getDouble())
        .withMargin(in.getDouble())
        .withBox(vector())
        .withEmits(radii())
        .withSenses(radii());
  }

  private Map<String, Double> radii() {
    Map<String, Double> radii = new HashMap<>();
    for (long left = number(); left > 0; left--) {
      radii.put(text(), in.getDouble());
    }
    return radii;
  }

  private Vector vector() {
    return new Vector(in.getDouble(), in.getDouble(), in.getDouble());
  }

  private String text() {
    byte[] bytes = bytes();
    return bytes.length == 0 ? "" : new String(bytes, UTF_8);
  }

  private byte[] bytes() {
    long length = number();
    if (length < 0 || length > in.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] bytes = new byte[(int) length];
    in.get(bytes);
    return bytes;
  }

  private long number() {
    long number = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      byte next = in.get();
      number |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        return number;
      }
    }
    throw new IllegalArgumentException("a number is longer than 64 bits");
  }
}
