package io.pims.server.placement;

import java.net.InetSocketAddress;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** This server's region, and the latest word on each {@link Place}. Thread-safe. */
public final class Places {
  private final @Nullable Region region;
  private final double band;
  private final Map<InetSocketAddress, Place> byAddress = new ConcurrentHashMap<>();

  /** {@code band} is how far past this server's region a client may go and still stay. */
  public Places(@Nullable Region region, double band) {
    this.region = region;
    this.band = band;
  }

  public void note(Place place) {
    byAddress.put(place.address(), place);
  }

  /** The places that are up, by name. */
  public List<Place> matching(Predicate<Place> isUp) {
    return byAddress.values().stream()
        .filter(isUp)
        .sorted(Comparator.comparing(Place::name))
        .toList();
  }

  public boolean keeps(double x, double y, double z) {
    return region != null && region.contains(x, y, z, band);
  }

  public static Optional<Place> holding(List<Place> places, double x, double y, double z) {
    return places.stream()
        .filter(place -> place.region() != null && place.region().contains(x, y, z, 0))
        .findFirst();
  }
}
