package io.pims.client;

import io.pims.transport.tls.Tls;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.Refusal;
import io.pims.wire.binary.BinaryCommands;
import io.pims.wire.binary.FrameReader;
import io.pims.wire.binary.FrameType;
import io.pims.wire.binary.Preamble;
import io.pims.wire.datagram.BatchExchange;
import io.pims.wire.datagram.Datagram;
import io.pims.wire.datagram.DatagramSigner;
import io.pims.wire.datagram.FrameBatch;
import io.pims.wire.datagram.Ticket;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Moves and updates in datagrams, and everything else on a TCP connection beside them. */
final class UdpTransport implements Transport {
  /** A move that needs more datagrams than this would only overrun the path. */
  private static final int MOST_DATAGRAMS_A_MOVE = 16;

  /** The JDK's shared timer thread, on which nothing may block. */
  private static final Executor NEXT_TICK =
      CompletableFuture.delayedExecutor(
          BatchExchange.TICK_MILLIS, TimeUnit.MILLISECONDS, Runnable::run);

  private final SocketChannel stream;
  private final DatagramChannel socket;
  private final Selector selector;
  private final BinaryCommands encoder;
  private final FrameInput input;
  private final UdpSender sender;
  private final BatchExchange exchange;
  private final UdpReceiver receiver;
  private final AtomicBoolean tickDue = new AtomicBoolean();
  private ByteBuffer datagram = ByteBuffer.allocate(1);
  private boolean streamEnded;

  /** TLS may hold bytes of which the selector knows nothing. */
  private boolean streamMayHaveMore = true;

  private UdpTransport(
      ControlStream control, DatagramChannel socket, Selector selector, ClientOptions options) {
    this.stream = control.channel();
    this.socket = socket;
    this.selector = selector;
    encoder = new BinaryCommands(options.limits(), false);
    input =
        new FrameInput(
            into -> {
              int count = control.read(into);
              streamMayHaveMore = count > 0 && control.tls() != null;
              return count;
            },
            options);
    sender = new UdpSender(control, socket);
    exchange = new BatchExchange(sender);
    receiver = new UdpReceiver(exchange);
    sender.toStream(new byte[] {Preamble.DATAGRAMS, Preamble.VERSION});
  }

  static UdpTransport connect(InetSocketAddress address, @Nullable Tls tls, ClientOptions options)
      throws IOException {
    List<Closeable> opened = new ArrayList<>();
    try {
      SocketChannel stream = SocketChannel.open();
      opened.add(stream);
      ClientSockets.connect(stream.socket(), address, options);
      ControlStream control = ControlStream.over(stream, address, tls, options);
      DatagramChannel socket = DatagramChannel.open();
      opened.add(socket);
      // The server takes datagrams only from the address that the connection comes from.
      socket.bind(new InetSocketAddress(stream.socket().getLocalAddress(), 0)).connect(address);
      Selector selector = Selector.open();
      opened.add(selector);
      stream.register(selector, SelectionKey.OP_READ);
      socket.configureBlocking(false).register(selector, SelectionKey.OP_READ);
      return new UdpTransport(control, socket, selector, options);
    } catch (IOException e) {
      opened.forEach(ClientSockets::close);
      throw e;
    }
  }

  @Override
  public boolean send(Command command) throws IOException {
    byte[] frame = encoder.encode(command);
    if (frame == null) {
      return false;
    }
    if (command instanceof Command.Move move) {
      int room = exchange.room();
      boolean betterSplit = frame.length > room && frame.length <= MOST_DATAGRAMS_A_MOVE * room;
      if (betterSplit && move.moves().size() > 1) {
        return false;
      }
      exchange.post(frame, System.nanoTime());
      tickSoon();
    } else {
      exchange.fence(frame);
    }
    sender.drain();
    return true;
  }

  @Override
  public @Nullable Delivery receive() throws IOException {
    try {
      Delivery next = receiver.poll();
      for (; next == null && !streamEnded; next = receiver.poll()) {
        awaitInput();
        tickSoon();
      }
      return next;
    } catch (Refusal refusal) {
      throw FrameInput.unreadable(refusal);
    } catch (ClosedSelectorException e) {
      throw new IOException("the socket is closed", e);
    }
  }

  /** Repeats unconfirmed moves on the stream first, so that closing does not lose them. */
  @Override
  public void close() {
    exchange.repeatUnconfirmed();
    tick();
    List.<Closeable>of(selector, socket, stream).forEach(ClientSockets::close);
  }

  private void awaitInput() throws IOException, Refusal {
    // An interrupt that a listener left behind would make every select return at once.
    Thread.interrupted();
    List<Object> ready = new ArrayList<>(2);
    if (streamMayHaveMore) {
      ready.add(stream);
      selector.selectNow(key -> ready.add(key.channel()));
    } else {
      selector.select(key -> ready.add(key.channel()));
    }
    if (ready.contains(socket)) {
      readDatagram();
    }
    if (ready.contains(stream)) {
      readStream();
    }
  }

  private void readStream() throws IOException, Refusal {
    streamEnded = !input.fill();
    for (FrameReader frame; (frame = input.next()) != null; ) {
      if (frame.peek() == FrameType.BATCH) {
        receiver.take(FrameBatch.read(frame));
      } else if (frame.peek() == FrameType.TICKET) {
        Ticket ticket = Ticket.read(frame);
        datagram = ByteBuffer.allocate(ticket.mostBytes());
        exchange.use(new DatagramSigner(ticket, DatagramSigner.End.CLIENT));
      }
    }
  }

  private void readDatagram() throws IOException, Refusal {
    try {
      socket.read(datagram.clear());
    } catch (SocketException refusedOnTheWay) {
      // The path refuses datagrams, so the server will repeat them on the stream.
      return;
    }
    byte[] bytes = new byte[datagram.flip().remaining()];
    datagram.get(bytes);
    Datagram opened = exchange.open(bytes);
    if (opened != null) {
      exchange.acceptReceipt(opened);
      if (opened.batch().number() > 0) {
        receiver.take(opened.batch());
      }
    }
  }

  private void tickSoon() {
    if (!tickDue.getAndSet(true)) {
      NEXT_TICK.execute(this::tick);
    }
  }

  private void tick() {
    tickDue.set(false);
    try {
      boolean unconfirmed = exchange.tick(System.nanoTime());
      if (!sender.push() || unconfirmed) {
        tickSoon();
      }
    } catch (IOException broken) {
      // The receiving thread finds the same break, and reports it.
    }
  }
}
