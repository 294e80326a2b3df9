package io.pims.server.placement;

import io.pims.engine.tick.Pipeline;
import io.pims.server.session.Client;
import io.pims.server.session.Hub;
import io.pims.server.timer.Timers;
import io.pims.store.ObjectStore;
import io.pims.wire.Delivery;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Asks clients to move: to the server of their region, or anywhere when this one is stopping. */
public final class Redirects {
  private static final Duration STEP = Duration.ofMillis(100);
  private static final Duration ASK_AGAIN_AFTER = Duration.ofSeconds(5);

  /** Clients that haven't begun to leave by then don't know how. */
  private static final long DRAIN_STALL_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final Hub hub;
  private final Pipeline<?> engine;
  private final Places places;
  private final Timers timers;
  private final CompletableFuture<Void> drained = new CompletableFuture<>();
  private boolean isRetiring;
  private long fewestStaying = Long.MAX_VALUE;
  private long progressAtNanos;

  public Redirects(Hub hub, Pipeline<?> engine, Places places, Timers timers) {
    this.hub = hub;
    this.engine = engine;
    this.places = places;
    this.timers = timers;
    timers.repeat(STEP, this::step);
  }

  /** Asks all clients to move, and completes when all that can go has gone. On any thread. */
  public CompletableFuture<Void> drain() {
    hub.startDraining();
    return drained;
  }

  private void step() {
    List<Place> up = places.matching(place -> engine.replication().isUp(place.engine()));
    if (isRetiring) {
      retire(up);
    } else if (hub.isDraining()) {
      drainTo(up);
    } else if (!up.isEmpty()) {
      hub.followers().forEach(client -> keepToRegion(client, up));
    }
  }

  private void keepToRegion(Client client, List<Place> up) {
    int followed = client.followedObject();
    ObjectStore store = engine.store();
    if (followed != ObjectStore.NONE
        && !places.keeps(store.x(followed), store.y(followed), store.z(followed))) {
      placeOf(client, up).ifPresent(place -> ask(client, place));
    }
  }

  private void drainTo(List<Place> up) {
    List<Client> staying = up.isEmpty() ? List.of() : hub.clients();
    for (int i = 0; i < staying.size(); i++) {
      ask(staying.get(i), placeOf(staying.get(i), up).orElse(up.get(i % up.size())));
    }
    if (isOver(staying.size())) {
      // The clients go first, so that they are told to come back rather than that they were
      // replaced.
      hub.closeClients();
      isRetiring = true;
      fewestStaying = Long.MAX_VALUE;
    }
  }

  /** Waits for the other servers to {@linkplain Adoptions adopt} the persistent objects. */
  private void retire(List<Place> up) {
    engine.replication().announceRetirement();
    boolean hasHeirs =
        up.stream().anyMatch(place -> !engine.replication().isRetiring(place.engine()));
    if (isOver(hasHeirs ? hub.sessionsWithPersistentObjects() : 0)) {
      drained.complete(null);
    }
  }

  private boolean isOver(long staying) {
    if (staying < fewestStaying) {
      fewestStaying = staying;
      progressAtNanos = timers.nowNanos();
    }
    return staying == 0 || timers.nowNanos() - progressAtNanos > DRAIN_STALL_NANOS;
  }

  private Optional<Place> placeOf(Client client, List<Place> up) {
    int followed = client.followedObject();
    ObjectStore store = engine.store();
    return followed == ObjectStore.NONE
        ? Optional.empty()
        : Places.holding(up, store.x(followed), store.y(followed), store.z(followed));
  }

  private void ask(Client client, Place place) {
    var redirect =
        new Delivery.Redirect(
            place.name(), place.address().getHostString(), place.address().getPort());
    client.redirect(redirect, timers.nowNanos(), ASK_AGAIN_AFTER);
  }
}
