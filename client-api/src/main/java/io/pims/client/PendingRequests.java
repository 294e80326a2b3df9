package io.pims.client;

import io.pims.wire.Delivery;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The requests that wait for an answer, oldest first. Answers are given outside the lock. */
final class PendingRequests {
  record Request(BigInteger req, long sinceNanos, CompletableFuture<Delivery> answer) {}

  private final Map<BigInteger, Request> waiting = new LinkedHashMap<>();
  private BigInteger last = BigInteger.ZERO;

  synchronized Request open() {
    last = last.add(BigInteger.ONE);
    Request request = new Request(last, System.nanoTime(), new CompletableFuture<>());
    waiting.put(last, request);
    return request;
  }

  synchronized @Nullable Request take(@Nullable BigInteger req) {
    return waiting.remove(req);
  }

  synchronized List<Request> takeAll() {
    List<Request> all = List.copyOf(waiting.values());
    waiting.clear();
    return all;
  }

  synchronized long longestWaitNanos(long nowNanos) {
    return waiting.isEmpty() ? 0 : nowNanos - waiting.values().iterator().next().sinceNanos();
  }
}
