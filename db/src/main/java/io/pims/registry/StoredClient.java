package io.pims.registry;

import java.time.Duration;
import java.util.List;

/**
 * A client and its objects, oldest first.
 *
 * @param key the hash of its resume secret, at most 128 ASCII characters
 */
public record StoredClient(String key, Duration linger, List<StoredObject> objects) {
  public StoredClient {
    objects = List.copyOf(objects);
  }
}
