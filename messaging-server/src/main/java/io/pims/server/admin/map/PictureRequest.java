package io.pims.server.admin.map;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.pims.store.ObjectSample;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A watcher's request for one picture.
 *
 * @param selected the {@linkplain MapSnapshot#key key} of the object to tell more about
 * @param window what is on the screen; it matters only where there is too much to show
 */
record PictureRequest(
    int version,
    @Nullable String token,
    String world,
    @Nullable Long selected,
    @Nullable Window window) {
  /** The version of the format of both requests and pictures. */
  static final int VERSION = 1;

  private static final ObjectMapper JSON =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  record Range(double min, double max) {}

  /** An axis without a range is unbounded. */
  record Window(@Nullable Range x, @Nullable Range y, @Nullable Range z) {}

  PictureRequest {
    requireNonNull(world);
  }

  /** Returns null unless the text is a request of this version. */
  static @Nullable PictureRequest parse(String json) {
    try {
      PictureRequest request = JSON.readValue(json, PictureRequest.class);
      return request != null && request.version == VERSION ? request : null;
    } catch (IOException e) {
      return null;
    }
  }

  boolean isOnScreen(ObjectSample object) {
    return window == null
        || (holds(window.x, object.x())
            && holds(window.y, object.y())
            && holds(window.z, object.z()));
  }

  private static boolean holds(@Nullable Range range, double value) {
    return range == null || (range.min <= value && value <= range.max);
  }
}
