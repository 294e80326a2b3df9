package io.pims.server.topics;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names of the topics that clients may subscribe to. */
final class TopicNames {
  static final String INTERACTIONS = "pims.interactions";
  static final String POSITIONS = "pims.positions";

  private static final String VIEW_PREFIX = "pims.view.";
  private static final Pattern OBJECT_ID = Pattern.compile("[A-Za-z0-9-]{1,32}");

  private TopicNames() {}

  static boolean isTopic(String name) {
    return name.equals(INTERACTIONS) || name.equals(POSITIONS) || observerOf(name) != null;
  }

  /** The object whose view this topic is, if it is one. */
  static @Nullable String observerOf(String topic) {
    if (!topic.startsWith(VIEW_PREFIX)) {
      return null;
    }
    String id = topic.substring(VIEW_PREFIX.length());
    return OBJECT_ID.matcher(id).matches() ? id : null;
  }
}
