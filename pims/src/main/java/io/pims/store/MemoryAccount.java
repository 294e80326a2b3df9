package io.pims.store;

import io.pims.model.Influence;
import io.pims.model.Profile;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Estimates the heap that the known objects take, so that a registration can be refused before it
 * is paid for. The sizes are rounded up from heap measurements.
 */
public final class MemoryAccount {
  private static final int OBJECT_BYTES = 700;
  private static final int KIND_BYTES = 170;
  private static final int SPACE_BYTES = 190;

  // What prediction keeps for each peer.
  private static final int SUBSCRIPTION_BYTES = 200;
  private static final int ZONE_BYTES = 170;

  private final Object2IntOpenHashMap<SpaceKey> usersBySpace = new Object2IntOpenHashMap<>();
  private long objectBytes;

  /** What the known objects take, of which {@code localObjects} are described to each peer. */
  public long bytes(int localObjects, int peers) {
    return total(objectBytes, usersBySpace.size(), localObjects, peers);
  }

  /** What these would add as local objects. */
  public long bytesFor(List<ObjectSample> objects, int peers) {
    Set<SpaceKey> newSpaces = new HashSet<>();
    long bytes = 0;
    for (ObjectSample object : objects) {
      Profile profile = object.profile();
      bytes += bytesOf(profile) + object.state().size();
      for (Influence influence : profile.influences()) {
        SpaceKey space = new SpaceKey(profile.world(), influence.kind());
        if (!usersBySpace.containsKey(space)) {
          newSpaces.add(space);
        }
      }
    }
    return total(bytes, newSpaces.size(), objects.size(), peers);
  }

  /** {@code count} is 1 for a profile that comes, and -1 for one that goes. */
  public void charge(Profile profile, int count) {
    objectBytes += count * bytesOf(profile);
    for (Influence influence : profile.influences()) {
      SpaceKey space = new SpaceKey(profile.world(), influence.kind());
      if (usersBySpace.addTo(space, count) + count == 0) {
        usersBySpace.removeInt(space);
      }
    }
  }

  void chargeState(int bytes) {
    objectBytes += bytes;
  }

  private static long total(long objectBytes, long spaces, long localObjects, int peers) {
    return objectBytes
        + spaces * SPACE_BYTES
        + peers * (spaces * ZONE_BYTES + localObjects * SUBSCRIPTION_BYTES);
  }

  private static long bytesOf(Profile profile) {
    long chars =
        (long) profile.name().length() + profile.type().length() + profile.world().length();
    for (Influence influence : profile.influences()) {
      chars += influence.kind().length();
    }
    return OBJECT_BYTES + Character.BYTES * chars + (long) KIND_BYTES * profile.influences().size();
  }
}
