package io.pims.server.session;

import io.pims.server.access.Grant;
import io.pims.server.access.ObjectBounds;
import io.pims.wire.GivenFields;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Holds sessions to the bounds of their tokens. */
final class Allowances {
  /** A count for each session would be dodged by connecting twice. */
  private final Map<String, Set<Session>> bySubject = new HashMap<>();

  /** Puts the session under a token, instead of the one that it had. */
  void assign(Session session, Grant grant) {
    forget(session);
    session.grant = grant;
    if (!grant.equals(Grant.EVERYTHING)) {
      bySubject.computeIfAbsent(grant.subject(), subject -> new HashSet<>()).add(session);
    }
  }

  void forget(Session session) {
    Set<Session> ofSubject = bySubject.get(session.grant.subject());
    if (ofSubject != null && ofSubject.remove(session) && ofSubject.isEmpty()) {
      bySubject.remove(session.grant.subject());
    }
  }

  /** Why the session may not have these objects too, or null. */
  @Nullable String objectionToAdding(Session session, List<GivenFields> specs) {
    ObjectBounds bounds = session.grant.bounds();
    if (bounds.equals(ObjectBounds.NONE)) {
      return null;
    }
    for (int i = 0; i < specs.size(); i++) {
      String objection = bounds.objectionTo(Translation.profile(specs.get(i)));
      if (objection != null) {
        return "objects[" + i + "] " + objection;
      }
    }
    return objectionToCount(session, session.grant, specs.size());
  }

  /** Why that token may not take the session up, or null. */
  @Nullable String objectionToResuming(Session session, Grant grant) {
    for (OwnedObject object : session.objects.values()) {
      String objection = grant.bounds().objectionTo(object.body.profile());
      if (objection != null) {
        return "the session's object " + object.body.id() + " " + objection;
      }
    }
    return session.objects.isEmpty() ? null : objectionToCount(session, grant, 0);
  }

  private @Nullable String objectionToCount(Session session, Grant grant, int more) {
    long most = grant.bounds().objects();
    if (most == ObjectBounds.NONE.objects()) {
      return null;
    }
    long count = (long) more + session.objects.size();
    for (Session other : bySubject.getOrDefault(grant.subject(), Set.of())) {
      count += other.equals(session) ? 0 : other.objects.size() + other.objectsToCome;
    }
    return count <= most
        ? null
        : "the token allows %d objects on this server, and its subject would have %d"
            .formatted(most, count);
  }
}
