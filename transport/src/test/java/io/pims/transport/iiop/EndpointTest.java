package io.pims.transport.iiop;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.pims.idl.Batch;
import io.pims.idl.CallbackHelper;
import io.pims.idl.CallbackOperations;
import io.pims.idl.CallbackPOA;
import io.pims.idl.Fault;
import io.pims.idl.Item;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Bad GIOP from a bare socket, against an object that keeps the size of each batch pushed to it.
 */
class EndpointTest {
  private static final int MOST_BYTES = 4096;
  private static final int BILLION = 1_000_000_000;
  private static final int MORE_FRAGMENTS = 2;

  private final Queue<Integer> pushed = new ConcurrentLinkedQueue<>();
  private final Semaphore waiting = new Semaphore(0);
  private final CompletableFuture<Boolean> release = new CompletableFuture<>();
  private Endpoint endpoint;
  private InetSocketAddress address;
  private Socket socket;

  @BeforeEach
  void serve() throws IOException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    endpoint =
        Endpoint.listening(
            new InetSocketAddress(loopback, 0), MOST_BYTES, Duration.ofMinutes(1), Map.of());
    CallbackPOA servant =
        new CallbackPOA() {
          @Override
          public void push(Batch batch) {
            pushed.add(batch.deliveries.length);
          }

          @Override
          public void ended(Fault why) {
            waiting.release();
            release.join();
          }
        };
    endpoint.publish("K", servant, CallbackOperations.class, Endpoint.Threads.POOLED);
    address = new InetSocketAddress(loopback, endpoint.port());
    socket = new Socket(loopback, address.getPort());
    socket.setSoTimeout(60_000);
  }

  @AfterEach
  void close() throws IOException {
    release.complete(true);
    socket.close();
    endpoint.close();
  }

  @Test
  void aHeaderThatClaimsTwoGigabytesEndsOnlyItsConnection() throws IOException {
    send(header(GiopMessage.REQUEST, 0, Integer.MAX_VALUE - 100));

    assertRefused();
    pushFromAnotherOrb();
  }

  @Test
  void aSequenceThatClaimsABillionEntriesIsRefusedWholeOrInFragments() throws IOException {
    byte[] body = push(BILLION);

    send(header(GiopMessage.REQUEST, 0, body.length), body);
    assertThat(reply()).contains("CORBA/MARSHAL", "Sequence length too large");

    sendInFragments(body);
    assertThat(reply()).contains("CORBA/MARSHAL", "Sequence length too large");
  }

  @Test
  void fragmentsAreJoined() throws IOException {
    sendInFragments(push(0));

    assertThat(reply()).doesNotContain("CORBA/");
    assertThat(pushed).containsExactly(0);
  }

  @Test
  void fragmentsCountTogetherTowardTheLimit() throws IOException {
    byte[] part = Arrays.copyOf(push(0), MOST_BYTES / 2);
    send(header(GiopMessage.REQUEST, MORE_FRAGMENTS, part.length), part);
    send(header(GiopMessage.FRAGMENT, MORE_FRAGMENTS, part.length));

    assertRefused();
  }

  @Test
  void aFalseLengthCannotReadPastItsMessage() throws IOException {
    ByteBuffer body = request("ended", 3, 0).putInt(0).putInt(500);

    send(header(GiopMessage.REQUEST, 0, body.position()), written(body));

    assertThat(reply()).contains("CORBA/MARSHAL");
  }

  @Test
  void whatAServiceContextHoldsIsNeverDecoded() throws IOException {
    ByteBuffer body = request("push", 3, 1);
    // Invocation policies: a byte order, and the length of a sequence at the very end.
    body.putInt(7).putInt(8).putInt(0).putInt(BILLION);
    body.putLong(1).putInt(0);

    send(header(GiopMessage.REQUEST, 0, body.position()), written(body));

    assertThat(reply()).doesNotContain("CORBA/");
    assertThat(pushed).containsExactly(0);
  }

  @Test
  void aConnectionWithItsMostCallsUnansweredIsNotRead() throws Exception {
    int calls = GuardedSocket.MOST_UNANSWERED + 20;
    byte[] body = written(request("ended", 3, 0).putInt(0).putInt(0));
    for (int i = 0; i < calls; i++) {
      send(header(GiopMessage.REQUEST, 0, body.length), body);
    }
    waiting.acquire(GuardedSocket.MOST_UNANSWERED);

    pushFromAnotherOrb();
    assertThat(waiting.availablePermits()).isZero();

    release.complete(true);
    for (int i = 0; i < calls; i++) {
      assertThat(reply()).doesNotContain("CORBA/");
    }
  }

  @Test
  void aOnewayCallIsRefused() throws IOException {
    byte[] body = written(request("push", 0, 0));

    send(header(GiopMessage.REQUEST, 0, body.length), body);

    assertRefused();
  }

  @Test
  void anotherProtocolIsRefused() throws IOException {
    send("GET / HTTP/1".getBytes(US_ASCII));

    assertRefused();
  }

  /** A push whose last four bytes are the length of its deliveries. */
  private static byte[] push(int claimedDeliveries) {
    ByteBuffer body = request("push", 3, 0).putLong(1).putInt(claimedDeliveries);
    return written(body);
  }

  /** A GIOP 1.2 request for the key K, up to where its arguments start if it has no contexts. */
  private static ByteBuffer request(String operation, int responseFlags, int contexts) {
    ByteBuffer body = ByteBuffer.allocate(128);
    body.putInt(1).put((byte) responseFlags).position(12);
    body.putInt(1).put((byte) 'K').position(20);
    body.putInt(operation.length() + 1).put(operation.getBytes(US_ASCII)).position(32);
    return body.putInt(contexts);
  }

  private static byte[] written(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.position()];
    buffer.get(0, bytes);
    return bytes;
  }

  private static byte[] header(int type, int flags, int size) {
    return ByteBuffer.allocate(12)
        .put("GIOP\1\2".getBytes(US_ASCII))
        .put((byte) flags)
        .put((byte) type)
        .putInt(size)
        .array();
  }

  private void pushFromAnotherOrb() {
    try (Endpoint other = Endpoint.calling(MOST_BYTES, Duration.ofMinutes(1))) {
      CallbackHelper.narrow(other.locate(address, "K".getBytes(US_ASCII)))
          .push(new Batch(1, new Item[0]));
    }
    assertThat(pushed).containsExactly(0);
  }

  private void sendInFragments(byte[] body) throws IOException {
    int cut = 20;
    byte[] requestId = Arrays.copyOf(body, 4);
    send(header(GiopMessage.REQUEST, MORE_FRAGMENTS, cut), Arrays.copyOf(body, cut));
    send(
        header(GiopMessage.FRAGMENT, 0, 4 + body.length - cut),
        requestId,
        Arrays.copyOfRange(body, cut, body.length));
  }

  private void send(byte[]... parts) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Stream.of(parts).forEach(all::writeBytes);
    all.writeTo(socket.getOutputStream());
  }

  private String reply() throws IOException {
    DataInputStream in = new DataInputStream(socket.getInputStream());
    in.skipNBytes(8);
    // JacORB gives the reason in UTF-16.
    return new String(in.readNBytes(in.readInt()), US_ASCII).replace("\0", "");
  }

  private void assertRefused() throws IOException {
    assertThat(socket.getInputStream().read()).isEqualTo(-1);
    assertThat(endpoint.refused()).isOne();
    assertThat(pushed).isEmpty();
  }
}
