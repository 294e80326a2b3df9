package io.pims.server.session;

import io.pims.engine.Body;
import io.pims.server.placement.Place;
import io.pims.server.placement.Places;
import io.pims.wire.Delivery;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Asks clients to move: to the server of their region, or anywhere when this one is stopping. */
final class Redirects {
  private static final long ASK_AGAIN_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** Clients that haven't begun to leave by then don't know how. */
  private static final long DRAIN_STALL_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** Completes when a drain has nothing more to wait for. */
  final CompletableFuture<Void> drained = new CompletableFuture<>();

  private final Shared shared;
  private final Sessions sessions;
  private final Places places;
  private int fewestStaying = Integer.MAX_VALUE;
  private long progressAtNanos;

  Redirects(Shared shared, Sessions sessions, Places places) {
    this.shared = shared;
    this.sessions = sessions;
    this.places = places;
  }

  void step() {
    List<Place> up = places.matching(place -> shared.engine.hasPeer(place.engine()));
    if (shared.draining) {
      drain(up);
    } else if (!up.isEmpty()) {
      sessions.all().forEach(session -> keepToRegion(session, up));
    }
  }

  private void keepToRegion(Session session, List<Place> up) {
    Client client = session.client;
    Body lead = session.lead();
    if (client != null && lead != null && !places.keeps(lead.x(), lead.y(), lead.z())) {
      Places.holding(up, lead.x(), lead.y(), lead.z()).ifPresent(place -> ask(client, place));
    }
  }

  private void drain(List<Place> up) {
    int staying = 0;
    for (Session session : sessions.all()) {
      if (session.client != null && !up.isEmpty()) {
        Place any = up.get(staying++ % up.size());
        Body lead = session.lead();
        ask(
            session.client,
            lead == null ? any : Places.holding(up, lead.x(), lead.y(), lead.z()).orElse(any));
      }
    }
    if (staying < fewestStaying) {
      fewestStaying = staying;
      progressAtNanos = shared.nowNanos;
    }
    if (staying == 0 || shared.nowNanos - progressAtNanos > DRAIN_STALL_NANOS) {
      drained.complete(null);
    }
  }

  private void ask(Client client, Place place) {
    if (shared.nowNanos - client.mayBeRedirectedAtNanos >= 0) {
      client.mayBeRedirectedAtNanos = shared.nowNanos + ASK_AGAIN_NANOS;
      shared.meters.redirects.increment();
      client.answer(
          new Delivery.Redirect(
              place.name(), place.address().getHostString(), place.address().getPort()));
    }
  }
}
