package io.pims.benchmarks.nats;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.pims.lab.load.DeliveryObserver;
import io.pims.lab.load.Fleet;
import io.pims.lab.load.SocketMultiplexer;
import io.pims.lab.workload.MovementScript;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The town on NATS, in as few bytes as its protocol allows: subjects of two letters, subscription
 * ids of one digit, eight bytes of payload, no echo and no acknowledgements. A cell is as wide as
 * the range of sight, the least at which 3 x 3 of them miss nothing.
 */
final class NatsFleet implements Fleet {
  private static final String CONNECT =
      "CONNECT {\"verbose\":false,\"pedantic\":false,\"echo\":false}\r\n";
  private static final String LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

  /** The mover in 16 bits, then x and y as millimetres in 24 each. */
  private static final int PAYLOAD_BYTES = Long.BYTES;

  private static final int AXIS_BITS = 24;
  private static final int AXIS_MASK = (1 << AXIS_BITS) - 1;
  private static final int HEAD_BYTES = "MSG ab 0 8\r\n".length();
  private static final int MESSAGE_BYTES = HEAD_BYTES + PAYLOAD_BYTES + 2;

  private final MovementScript script;
  private final DeliveryObserver deliveries;
  private final double cellSize;
  private final SocketMultiplexer multiplexer = new SocketMultiplexer();
  private final List<SocketMultiplexer.ClientSocket> lines = new ArrayList<>();

  /** For each client, the subject that each of its nine subscription ids stands for. */
  private final @Nullable String[][] subjects;

  private int unansweredPings;

  NatsFleet(MovementScript script, InetSocketAddress server, DeliveryObserver deliveries) {
    this.script = script;
    this.deliveries = deliveries;
    cellSize = 2 * script.aura(0);
    subjects = new String[script.plan().clients()][9];
    for (int i = 0; i < subjects.length; i++) {
      int client = i;
      lines.add(multiplexer.connect(server, arrived -> take(client, arrived)));
      lines.get(client).write(CONNECT.getBytes(US_ASCII));
      call(client, 0);
    }
    settle();
  }

  @Override
  public void call(int client, int step) {
    double x = script.at(client, step, 0);
    double y = script.at(client, step, 1);
    // A walker may overshoot the edge, and its neighbour cell lies beyond that.
    int column = (int) (x / cellSize + 2);
    int row = (int) (y / cellSize + 2);
    byte[] head =
        (resubscribe(client, column, row)
                + "PUB "
                + subject(column, row)
                + " "
                + PAYLOAD_BYTES
                + "\r\n")
            .getBytes(US_ASCII);
    long payload = (long) client << (2 * AXIS_BITS) | pack(x) << AXIS_BITS | pack(y);
    lines
        .get(client)
        .write(
            ByteBuffer.allocate(head.length + PAYLOAD_BYTES + 2)
                .put(head)
                .putLong(payload)
                .put((byte) '\r')
                .put((byte) '\n')
                .array());
  }

  @Override
  public void listen(long nanos) {
    multiplexer.listen(nanos);
  }

  @Override
  public void settle() {
    for (int round = 0; round < 2; round++) {
      unansweredPings += lines.size();
      lines.forEach(line -> line.write("PING\r\n".getBytes(US_ASCII)));
      multiplexer.listenUntil(() -> unansweredPings == 0);
    }
  }

  @Override
  public int serverOf(int client) {
    return 0;
  }

  long bytes() {
    return multiplexer.bytes();
  }

  @Override
  public void close() {
    multiplexer.close();
  }

  /** A cell's id follows from its place, so a step to the next cell changes only three. */
  private String resubscribe(int client, int column, int row) {
    StringBuilder commands = new StringBuilder();
    for (int i = 0; i < 9; i++) {
      int nearColumn = column + i % 3 - 1;
      int nearRow = row + i / 3 - 1;
      int id = nearColumn % 3 * 3 + nearRow % 3;
      String subject = subject(nearColumn, nearRow);
      if (!subject.equals(subjects[client][id])) {
        if (subjects[client][id] != null) {
          commands.append("UNSUB ").append(id).append("\r\n");
        }
        commands.append("SUB ").append(subject).append(' ').append(id).append("\r\n");
        subjects[client][id] = subject;
      }
    }
    return commands.toString();
  }

  private void take(int client, ByteBuffer arrived) throws IOException {
    while (arrived.hasRemaining()
        && (arrived.get(arrived.position()) == 'M'
            ? takeMessage(client, arrived)
            : takeLine(arrived))) {
      // Each pass of the loop consumes one message.
    }
  }

  private boolean takeMessage(int client, ByteBuffer arrived) {
    if (arrived.remaining() < MESSAGE_BYTES) {
      return false;
    }
    long payload = arrived.getLong(arrived.position() + HEAD_BYTES);
    arrived.position(arrived.position() + MESSAGE_BYTES);
    deliveries.updated(
        client, (int) (payload >>> (2 * AXIS_BITS)), unpack(payload >> AXIS_BITS), unpack(payload));
    return true;
  }

  /** Ignores the server's pings: a run ends before an unanswered one closes the connection. */
  private boolean takeLine(ByteBuffer arrived) throws IOException {
    for (int end = arrived.position(); end < arrived.limit(); end++) {
      if (arrived.get(end) == '\n') {
        byte[] bytes = new byte[end + 1 - arrived.position()];
        arrived.get(bytes);
        String line = new String(bytes, US_ASCII);
        if (line.startsWith("-ERR")) {
          throw new IOException(line.strip());
        }
        unansweredPings -= line.startsWith("PONG") ? 1 : 0;
        return true;
      }
    }
    return false;
  }

  private static String subject(int column, int row) {
    return "" + LETTERS.charAt(column) + LETTERS.charAt(row);
  }

  private static long pack(double metres) {
    return Math.round(metres * 1000) & AXIS_MASK;
  }

  private static double unpack(long bits) {
    int spare = Integer.SIZE - AXIS_BITS;
    return ((int) bits << spare >> spare) / 1000.0;
  }
}
