package io.pims.server.session;

import io.pims.registry.StoredObject;
import io.pims.server.access.Grant;
import io.pims.server.access.ObjectBounds;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds sessions to the bounds of their tokens. Each method gives why it refuses, or null. */
final class TokenQuotas {
  private final Sessions sessions;

  TokenQuotas(Sessions sessions) {
    this.sessions = sessions;
  }

  @Nullable String objectionToAdding(Session session, List<StoredObject> objects) {
    for (int i = 0; i < objects.size(); i++) {
      String objection = session.grant.bounds().objectionTo(objects.get(i).profile());
      if (objection != null) {
        return "objects[" + i + "] " + objection;
      }
    }
    return objectionToCount(session, session.grant, objects.size());
  }

  @Nullable String objectionToResuming(Session session, Grant grant) {
    for (OwnedObject object : session.objects.all()) {
      String objection = grant.bounds().objectionTo(session.objects.profile(object));
      if (objection != null) {
        return "the session's object " + object.id + " " + objection;
      }
    }
    return session.objects.isEmpty() ? null : objectionToCount(session, grant, 0);
  }

  /** All of a subject's sessions count together, or connecting twice would dodge the bound. */
  private @Nullable String objectionToCount(Session session, Grant grant, int more) {
    long most = grant.bounds().objects();
    if (most == ObjectBounds.NONE.objects()) {
      return null;
    }
    long count = (long) more + session.objects.size();
    for (Session other : sessions.ofSubject(grant.subject())) {
      count += other.equals(session) ? 0 : other.objects.size() + other.objectsToCome;
    }
    return count <= most
        ? null
        : "the token allows %d objects on this server, and its subject would have %d"
            .formatted(most, count);
  }
}
