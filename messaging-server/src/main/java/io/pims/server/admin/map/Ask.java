package io.pims.server.admin.map;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.pims.engine.Body;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A watcher's request for one picture.
 *
 * @param selected the {@linkplain Survey#key key} of the object to tell more about
 * @param window what is on the screen; it matters only where there is too much to show
 */
record Ask(
    int version,
    @Nullable String token,
    String world,
    @Nullable Long selected,
    @Nullable Window window) {
  /** Of asks and pictures alike. */
  static final int VERSION = 1;

  private static final ObjectMapper JSON =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  record Range(double min, double max) {}

  /** An axis without a range is unbounded. */
  record Window(@Nullable Range x, @Nullable Range y, @Nullable Range z) {}

  Ask {
    requireNonNull(world);
  }

  /** Null if the text is anything else, or of another version. */
  static @Nullable Ask parse(String json) {
    try {
      Ask ask = JSON.readValue(json, Ask.class);
      return ask != null && ask.version == VERSION ? ask : null;
    } catch (IOException e) {
      return null;
    }
  }

  boolean isOnScreen(Body body) {
    return window == null
        || (holds(window.x, body.x()) && holds(window.y, body.y()) && holds(window.z, body.z()));
  }

  private static boolean holds(@Nullable Range range, double value) {
    return range == null || (range.min <= value && value <= range.max);
  }
}
