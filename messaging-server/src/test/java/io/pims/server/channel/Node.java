package io.pims.server.channel;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;

/** A server that is only a channel: it keeps what it receives, and answers pings. */
public final class Node implements AutoCloseable {
  /** Starts a channel. An implementation has a public constructor without arguments. */
  public interface Starter {
    Channel start(long self, InetSocketAddress basePort, Path data, Receiver receiver)
        throws IOException;
  }

  /** What a message is for, and so which lane it takes. */
  public enum Kind {
    ADMIN,
    APUM,
    PUM,
    PING,
    APUM_PONG,
    PUM_PONG
  }

  /** The head of a message; {@code size} counts the filling behind it. */
  public record Note(Kind kind, long from, int number, int size) {
    private static final List<Kind> KINDS = List.of(Kind.values());
    private static final int HEAD_BYTES = 1 + Long.BYTES + Integer.BYTES;

    byte[] encode() {
      byte[] bytes = new byte[HEAD_BYTES + size];
      ByteBuffer out = ByteBuffer.wrap(bytes);
      out.put((byte) KINDS.indexOf(kind)).putLong(from).putInt(number);
      while (out.hasRemaining()) {
        out.put((byte) (number + out.position()));
      }
      return bytes;
    }

    static Note decode(byte[] bytes) {
      ByteBuffer in = ByteBuffer.wrap(bytes);
      var note = new Note(KINDS.get(in.get()), in.getLong(), in.getInt(), in.remaining());
      if (!ByteBuffer.wrap(note.encode()).equals(ByteBuffer.wrap(bytes))) {
        throw new IllegalArgumentException(note + " arrived damaged");
      }
      return note;
    }
  }

  private static final AtomicInteger PINGS = new AtomicInteger();

  public final long self;
  public final int port;
  public final Channel channel;
  private final Queue<Note> received = new ConcurrentLinkedQueue<>();
  private final Set<Note> pongs = ConcurrentHashMap.newKeySet();

  public Node(Starter starter, long self, int port, Path data) throws IOException {
    this.self = self;
    this.port = port;
    this.channel = starter.start(self, address(port), data, this::receive);
  }

  /** Arguments: starter class, self, port, data folder, members' ports. Ends with its input. */
  public static void main(String[] args) throws Exception {
    Starter starter =
        Class.forName(args[0]).asSubclass(Starter.class).getConstructor().newInstance();
    long self = Long.parseLong(args[1]);
    try (var node = new Node(starter, self, Integer.parseInt(args[2]), Path.of(args[3]))) {
      Stream.of(args).skip(4).map(Integer::parseInt).forEach(node::add);
      System.in.readAllBytes();
    }
  }

  public static ConditionFactory eventually() {
    return await().pollInterval(Duration.ofMillis(20)).atMost(Duration.ofSeconds(40));
  }

  public void add(int memberPort) {
    channel.addMember(address(memberPort));
  }

  /** Waits until admin messages reach that server from now on, and both local lanes come back. */
  public void awaitAnswerFrom(long server) {
    int ping = PINGS.incrementAndGet();
    Set<Note> answers =
        Set.of(new Note(Kind.APUM_PONG, server, ping, 0), new Note(Kind.PUM_PONG, server, ping, 0));
    eventually()
        .alias(self + " to hear from " + server)
        .until(
            () -> {
              send(Kind.PING, 0, ping, 0);
              return pongs.containsAll(answers);
            });
  }

  public void send(Kind kind, long to, int number, int size) {
    byte[] message = new Note(kind, self, number, size).encode();
    switch (kind) {
      case ADMIN, PING -> channel.sendAdmin(message);
      case APUM, APUM_PONG -> channel.sendApum(to, message);
      case PUM, PUM_PONG -> channel.sendPum(to, message);
    }
  }

  /** The numbers of what came from one server on one lane, in order of arrival. */
  public List<Integer> numbers(Kind kind, long from) {
    return received.stream()
        .filter(note -> note.kind() == kind && note.from() == from)
        .map(Note::number)
        .toList();
  }

  @Override
  public void close() {
    channel.close();
  }

  private void receive(byte[] message) {
    Note note = Note.decode(message);
    switch (note.kind()) {
      case ADMIN, APUM, PUM -> received.add(note);
      case APUM_PONG, PUM_PONG -> pongs.add(note);
      case PING -> {
        if (note.number() != 0) {
          // The asker subscribes to this server's lanes only once it has heard it on admin.
          send(Kind.PING, 0, 0, 0);
          send(Kind.APUM_PONG, note.from(), note.number(), 0);
          send(Kind.PUM_PONG, note.from(), note.number(), 0);
        }
      }
    }
  }

  private static InetSocketAddress address(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }
}
