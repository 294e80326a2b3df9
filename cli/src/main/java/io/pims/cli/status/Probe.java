package io.pims.cli.status;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.pims.cli.cluster.Address;
import io.pims.cli.cluster.TlsOption;
import io.pims.cli.exit.FailureException;
import io.pims.server.membership.Membership;
import io.pims.server.membership.Roster;
import io.pims.transport.tls.Tls;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Asks servers how they are, many at once. */
public final class Probe {
  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final Executor A_SECOND_LATER =
      CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS);
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

  public record Health(String name, int peers) {}

  /** Rates come from two readings a second apart. */
  record Report(Health health, Reading earlier, Reading later) {}

  private final TlsOption tls;
  private final HttpClient http;

  /** For servers without TLS. */
  public Probe() {
    this(new TlsOption());
  }

  public Probe(TlsOption tls) {
    this.tls = tls;
    HttpClient.Builder builder = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1);
    Tls trust = tls.trust();
    http = (trust == null ? builder : builder.sslContext(trust.context())).build();
  }

  public CompletableFuture<Health> health(InetSocketAddress server) {
    return get(server, "/health").thenApply(text -> parse(text, Health.class));
  }

  public CompletableFuture<Roster> roster(InetSocketAddress server) {
    return get(server, Membership.ROSTER_PATH).thenApply(text -> parse(text, Roster.class));
  }

  CompletableFuture<Report> report(InetSocketAddress server) {
    CompletableFuture<Reading> earlier = read(server);
    return earlier
        .thenComposeAsync(unused -> read(server), A_SECOND_LATER)
        .thenCombine(health(server), (later, health) -> new Report(health, earlier.join(), later));
  }

  /** Why a question failed, in a few words. */
  public static String explain(CompletionException failure) {
    Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
    if (cause instanceof TimeoutException) {
      return "no answer in " + PATIENCE.toSeconds() + " s";
    } else if (cause instanceof ConnectException) {
      return "cannot connect";
    }
    return Objects.requireNonNullElse(cause.getMessage(), cause.toString());
  }

  public CompletableFuture<Reading> read(InetSocketAddress server) {
    return get(server, "/metrics").thenApply(text -> Reading.of(text, System.nanoTime()));
  }

  private CompletableFuture<String> get(InetSocketAddress server, String path) {
    return CompletableFuture.completedFuture(server)
        .thenApply(
            at ->
                HttpRequest.newBuilder(URI.create(tls.secure(Address.http(at, path).toString())))
                    .build())
        .thenCompose(request -> http.sendAsync(request, HttpResponse.BodyHandlers.ofString()))
        .orTimeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
        .thenApply(
            answer -> {
              if (answer.statusCode() != 200) {
                throw new FailureException(path + " answers " + answer.statusCode());
              }
              return answer.body();
            });
  }

  private static <T> T parse(String json, Class<T> type) {
    try {
      return JSON.readValue(json, type);
    } catch (IOException e) {
      throw new FailureException("the answer is not a PIMS server's", e);
    }
  }
}
