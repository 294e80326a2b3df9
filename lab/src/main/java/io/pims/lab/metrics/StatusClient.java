package io.pims.lab.metrics;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.pims.lab.cluster.ClientTls;
import io.pims.lab.failure.FailureException;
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

/** Reads servers' health, roster and metrics over HTTP, many at once. */
public final class StatusClient {
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final Executor A_SECOND_LATER =
      CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS);
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

  public record Health(String name, int peers) {}

  /** A server's health, and two scrapes a second apart from which to work out rates. */
  public record ServerStatus(Health health, MetricsScrape earlier, MetricsScrape later) {}

  private final ClientTls tls;
  private final HttpClient http;

  /** For servers without TLS. */
  public StatusClient() {
    this(ClientTls.OFF);
  }

  public StatusClient(ClientTls tls) {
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

  public CompletableFuture<ServerStatus> report(InetSocketAddress server) {
    CompletableFuture<MetricsScrape> earlier = read(server);
    return earlier
        .thenComposeAsync(unused -> read(server), A_SECOND_LATER)
        .thenCombine(
            health(server), (later, health) -> new ServerStatus(health, earlier.join(), later));
  }

  /** Why a request failed, in a few words. */
  public static String explain(CompletionException failure) {
    Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
    if (cause instanceof TimeoutException) {
      return "no answer in " + TIMEOUT.toSeconds() + " s";
    } else if (cause instanceof ConnectException) {
      return "cannot connect";
    }
    return Objects.requireNonNullElse(cause.getMessage(), cause.toString());
  }

  public CompletableFuture<MetricsScrape> read(InetSocketAddress server) {
    return get(server, "/metrics").thenApply(text -> MetricsScrape.of(text, System.nanoTime()));
  }

  private CompletableFuture<String> get(InetSocketAddress server, String path) {
    return CompletableFuture.completedFuture(server)
        .thenApply(at -> HttpRequest.newBuilder(URI.create(tls.httpUrl(at, path))).build())
        .thenCompose(request -> http.sendAsync(request, HttpResponse.BodyHandlers.ofString()))
        .orTimeout(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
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
