package io.pims.client;

import io.pims.transport.tls.Pem;
import io.pims.transport.tls.Tls;
import io.pims.wire.Command;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How a client connects. Immutable: each {@code with} method returns a changed copy. */
public final class ClientOptions {
  private final Values values;

  private ClientOptions(Values values) {
    this.values = values;
  }

  public static ClientOptions defaults() {
    return new ClientOptions(new Values());
  }

  /** The credential, for a server that asks for one. */
  public ClientOptions withToken(String token) {
    return withTokenSource(() -> token);
  }

  /**
   * Asks for a credential at each connection, so that the client outlasts a token's expiry. If the
   * source throws, that attempt to connect fails.
   */
  public ClientOptions withTokenSource(Supplier<String> source) {
    return with(next -> next.token = source);
  }

  /**
   * For the schemes with TLS: a PEM file of the certificates that may vouch for a server, instead
   * of the JVM's authorities.
   *
   * @throws IllegalArgumentException if the file has none
   */
  public ClientOptions withTrust(Path certificates) {
    Tls trust = Tls.trusting(Pem.certificates(certificates));
    return with(next -> next.trust = trust);
  }

  /** Takes over the objects of the client whose {@link PimsClient#resumeSecret} this is. */
  public ClientOptions withResume(String secret) {
    return with(next -> next.resume = secret);
  }

  /** How long the objects outlast a broken connection; 5 s unless given. */
  public ClientOptions withLinger(Duration linger) {
    return with(next -> next.lingerSeconds = seconds(linger));
  }

  /** The silence after which the server takes this client for gone; zero, the default, is never. */
  public ClientOptions withSilenceTimeout(Duration timeout) {
    return with(next -> next.silenceSeconds = seconds(timeout));
  }

  /** How long deliveries may wait to ride on this client's next move; zero unless given. */
  public ClientOptions withFlush(Duration flush) {
    return with(next -> next.flushMillis = seconds(flush) * 1e3);
  }

  /**
   * The most bytes a second that updates may take, nearest first; zero, the default, is no bound.
   */
  public ClientOptions withBudget(double bytesPerSecond) {
    return with(next -> next.budgetBytesPerSecond = bytesPerSecond);
  }

  /**
   * How long to keep looking for a server after the connection breaks; 5 minutes unless given. With
   * zero the client stays on its first connection, and sends nothing of its own accord.
   */
  public ClientOptions withReconnect(Duration patience) {
    if (patience.isNegative()) {
      throw new IllegalArgumentException(
          "the time to reconnect must be 0 or more, got " + patience);
    }
    return with(next -> next.reconnectSeconds = seconds(patience));
  }

  /** How long to wait for a connection, an answer or a write; 30 s unless given. */
  public ClientOptions withAnswerTimeout(Duration timeout) {
    if (seconds(timeout) < 1e-3 || seconds(timeout) > Integer.MAX_VALUE / 1e3) {
      throw new IllegalArgumentException(
          "the answer timeout must be from 1 ms to 24 days, got " + timeout);
    }
    return with(next -> next.answerTimeout = timeout);
  }

  /** For a server whose limit is not the default 1 MiB. Batches are split to fit it. */
  public ClientOptions withMaxMessageBytes(int bytes) {
    return with(next -> next.limits = next.limits.with(Limit.MESSAGE_BYTES, bytes));
  }

  /** For a server whose limit is not the default 1,000 bytes. */
  public ClientOptions withMaxStateBytes(int bytes) {
    return with(next -> next.limits = next.limits.with(Limit.STATE_BYTES, bytes));
  }

  /** For a server whose limit is not the default 64 KiB. */
  public ClientOptions withMaxEventBytes(int bytes) {
    return with(next -> next.limits = next.limits.with(Limit.EVENT_BYTES, bytes));
  }

  /** For a server whose limit is not the default 16 kinds an object. */
  public ClientOptions withMaxKinds(int kinds) {
    return with(next -> next.limits = next.limits.with(Limit.KINDS, kinds));
  }

  Command.Hello hello() {
    return new Command.Hello(
        null,
        Command.Hello.VERSION,
        values.token == null ? null : values.token.get(),
        values.resume,
        values.lingerSeconds,
        values.silenceSeconds,
        values.flushMillis,
        values.budgetBytesPerSecond);
  }

  Tls trust() {
    return values.trust == null ? JvmTrust.INSTANCE : values.trust;
  }

  boolean resumes() {
    return values.resume != null;
  }

  Duration answerTimeout() {
    return values.answerTimeout;
  }

  boolean reconnects() {
    return values.reconnectSeconds > 0;
  }

  long reconnectNanos() {
    return (long) Math.min(values.reconnectSeconds * 1e9, 1e18);
  }

  /** Two quiet intervals must fit well inside both timeouts. */
  long pingIntervalNanos() {
    double shortest = seconds(values.answerTimeout);
    shortest = values.silenceSeconds > 0 ? Math.min(shortest, values.silenceSeconds) : shortest;
    return reconnects() ? (long) Math.max(1e7, shortest * 1e9 / 4) : Long.MAX_VALUE;
  }

  Limits limits() {
    return values.limits;
  }

  /** A welcome lists every object, so it may be far longer than any command. */
  int mostReceivedBytes() {
    return values.limits.getInt(Limit.CLIENT_BACKLOG_BYTES);
  }

  private ClientOptions with(Consumer<Values> edit) {
    Values next = values.copy();
    edit.accept(next);
    return new ClientOptions(next);
  }

  static double seconds(Duration duration) {
    return duration.toSeconds() + duration.toNanosPart() / 1e9;
  }

  /** Loads the JVM's authorities only when a client first needs them. */
  private static final class JvmTrust {
    static final Tls INSTANCE = Tls.trusting(List.of());
  }

  /** Mutable only until a {@link ClientOptions} holds it. */
  private static final class Values {
    @Nullable Supplier<String> token;
    @Nullable Tls trust;
    @Nullable String resume;
    double lingerSeconds = Command.Hello.DEFAULT.lingerSeconds();
    double silenceSeconds = Command.Hello.DEFAULT.timeoutSeconds();
    double flushMillis = Command.Hello.DEFAULT.flushMillis();
    double budgetBytesPerSecond;
    double reconnectSeconds = 300;
    Duration answerTimeout = Duration.ofSeconds(30);
    Limits limits = Limits.DEFAULT;

    Values copy() {
      Values copy = new Values();
      copy.token = token;
      copy.trust = trust;
      copy.resume = resume;
      copy.lingerSeconds = lingerSeconds;
      copy.silenceSeconds = silenceSeconds;
      copy.flushMillis = flushMillis;
      copy.answerTimeout = answerTimeout;
      copy.limits = limits;
      copy.reconnectSeconds = reconnectSeconds;
      copy.budgetBytesPerSecond = budgetBytesPerSecond;
      return copy;
    }
  }
}
