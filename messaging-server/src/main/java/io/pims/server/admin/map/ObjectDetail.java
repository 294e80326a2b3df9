package io.pims.server.admin.map;

import io.pims.engine.Body;
import io.pims.engine.Engine;
import io.pims.engine.Outlook;
import io.pims.model.Profile;
import java.util.ArrayList;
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

  record Toward(String instance, Outlook.Tier tier, @Nullable Double aubvSeconds) {}

  static ObjectDetail of(Body body, Engine engine, double ftSeconds) {
    Profile profile = body.profile();
    List<Body> seen = new ArrayList<>();
    engine.forEachSeen(body, seen::add);
    return new ObjectDetail(
        MapSnapshot.key(body),
        body.id(),
        profile.name(),
        profile.type(),
        profile.maxSpeed(),
        MapSnapshot.aura(profile) + profile.maxSpeed() * ftSeconds,
        profile.influences().stream()
            .map(each -> new Kind(each.kind(), finite(each.emits()), finite(each.senses())))
            .toList(),
        seen.size(),
        seen.stream()
            .limit(MOST_SEEN)
            .map(other -> new Seen(MapSnapshot.key(other), other.id(), other.profile().name()))
            .toList(),
        engine.outlooks(body).stream()
            .map(
                each ->
                    new Toward(
                        Long.toHexString(each.peer()), each.tier(), finite(each.aubvSeconds())))
            .toList());
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
