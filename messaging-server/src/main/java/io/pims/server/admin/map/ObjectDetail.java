package io.pims.server.admin.map;

import io.pims.engine.tick.Pipeline;
import io.pims.model.Profile;
import io.pims.replication.PeerOutlook;
import io.pims.store.ObjectStore;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the map shows about the selected object. {@code sees} lists at most a hundred. */
record ObjectDetail(
    long key,
    String id,
    String name,
    String type,
    double maxSpeed,
    double pai,
    List<Kind> kinds,
    int seenCount,
    List<Seen> sees,
    List<Toward> toward) {
  private static final int MOST_SEEN = 100;

  record Kind(String kind, @Nullable Double emits, @Nullable Double senses) {}

  record Seen(long key, String id, String name) {}

  record Toward(String instance, PeerOutlook.Tier tier, @Nullable Double aubvSeconds) {}

  static ObjectDetail of(int handle, Pipeline<?> engine, double ftSeconds) {
    ObjectStore store = engine.store();
    Profile profile = store.profile(handle);
    int[] seen = engine.visibility().seenBy(handle);
    return new ObjectDetail(
        MapSnapshot.key(store.id(handle)),
        store.id(handle),
        profile.name(),
        profile.type(),
        profile.maxSpeed(),
        MapSnapshot.aura(profile) + profile.maxSpeed() * ftSeconds,
        profile.influences().stream()
            .map(each -> new Kind(each.kind(), finite(each.emits()), finite(each.senses())))
            .toList(),
        seen.length,
        Arrays.stream(seen)
            .limit(MOST_SEEN)
            .mapToObj(store::sample)
            .map(other -> new Seen(MapSnapshot.key(other.id()), other.id(), other.profile().name()))
            .toList(),
        engine.replication().outlooks(handle).stream()
            .map(
                each ->
                    new Toward(
                        Long.toHexString(each.server()), each.tier(), finite(each.aubvSeconds())))
            .toList());
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
