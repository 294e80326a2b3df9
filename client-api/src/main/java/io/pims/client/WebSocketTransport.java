package io.pims.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pims.transport.tls.Tls;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.Limit;
import io.pims.wire.json.JsonCommands;
import io.pims.wire.json.JsonDeliveries;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** The JSON protocol over the JDK's WebSocket. */
final class WebSocketTransport implements Transport {

  /** An HttpClient has a thread and Java 17 can't close it, so one is shared for each trust. */
  private static final Map<@Nullable Tls, HttpClient> HTTP = new WeakHashMap<>();

  /** How many messages may wait for {@link #receive} before the socket is left unread. */
  private static final int WINDOW = 256;

  private sealed interface Arrival {}

  private record Text(String json) implements Arrival {}

  private record End(@Nullable IOException failure) implements Arrival {}

  private final BlockingQueue<Arrival> arrivals = new LinkedBlockingQueue<>();
  private final int mostSentBytes;
  private final WebSocket socket;
  private volatile CompletableFuture<?> sending = CompletableFuture.completedFuture(null);
  private volatile boolean closed;

  WebSocketTransport(URI url, @Nullable Tls tls, ClientOptions options) throws IOException {
    mostSentBytes = options.limits().getInt(Limit.MESSAGE_BYTES);
    var reader = new Reader(options.mostReceivedBytes());
    socket =
        finish(
            http(tls)
                .newWebSocketBuilder()
                .connectTimeout(options.answerTimeout())
                .buildAsync(url, reader));
  }

  @Override
  public boolean send(Command command) throws IOException {
    byte[] json = JsonCommands.encode(command);
    if (json.length > mostSentBytes) {
      return false;
    }
    sending = socket.sendText(new String(json, UTF_8), true);
    if (closed) {
      sending.cancel(false);
    }
    finish(sending);
    return true;
  }

  @Override
  public @Nullable Delivery receive() throws IOException {
    Arrival arrival = nextArrival();
    for (; arrival instanceof Text text; arrival = nextArrival()) {
      socket.request(1);
      byte[] json = text.json().getBytes(UTF_8);
      Delivery delivery = JsonDeliveries.decode(json, 0, json.length);
      if (delivery != null) {
        return delivery;
      }
    }
    if (arrival instanceof End end && end.failure() != null) {
      throw end.failure();
    }
    return null;
  }

  @Override
  public void close() {
    closed = true;
    socket.abort();
    sending.cancel(false);
    arrivals.add(new End(new IOException("the connection is closed")));
  }

  private Arrival nextArrival() throws IOException {
    try {
      return arrivals.take();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while receiving");
    }
  }

  private static HttpClient http(@Nullable Tls tls) {
    synchronized (HTTP) {
      return HTTP.computeIfAbsent(
          tls,
          unused ->
              tls == null
                  ? HttpClient.newHttpClient()
                  : HttpClient.newBuilder().sslContext(tls.context()).build());
    }
  }

  private static <T> T finish(CompletableFuture<T> step) throws IOException {
    try {
      return step.join();
    } catch (CancellationException e) {
      throw new IOException("the connection is closed", e);
    } catch (CompletionException e) {
      throw explained(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  /** The JDK leaves the message out of the commonest failures. */
  private static IOException explained(Throwable failure) {
    String message = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    if (failure instanceof WebSocketHandshakeException refused) {
      message = "the WebSocket was refused with HTTP status " + refused.getResponse().statusCode();
    } else if (failure instanceof ConnectException && failure.getMessage() == null) {
      message = "nothing answers at that address";
    }
    return new IOException(message, failure);
  }

  /** Joins the parts of each message, on the JDK's threads. */
  private final class Reader implements WebSocket.Listener {
    private final StringBuilder parts = new StringBuilder();
    private final int mostChars;

    Reader(int mostChars) {
      this.mostChars = mostChars;
    }

    @Override
    public void onOpen(WebSocket opened) {
      opened.request(WINDOW);
    }

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
      parts.append(part);
      if (parts.length() > mostChars) {
        from.abort();
        onError(from, new IOException("the server sent a message of over " + mostChars + " bytes"));
      } else if (last) {
        arrivals.add(new Text(parts.toString()));
        parts.setLength(0);
      } else {
        from.request(1);
      }
      return null;
    }

    @Override
    public @Nullable CompletionStage<?> onClose(WebSocket from, int status, String reason) {
      arrivals.add(new End(null));
      return null;
    }

    @Override
    public void onError(WebSocket from, Throwable failure) {
      arrivals.add(new End(explained(failure)));
    }
  }
}
