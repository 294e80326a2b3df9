package io.pims.fanout;

import io.pims.model.Profile;
import io.pims.store.Action;
import io.pims.store.LeaveCause;
import io.pims.store.ObjectSample;
import io.pims.store.ObjectStore;

/** A delivery that must arrive in order. A host may queue kinds of its own, such as answers. */
public interface Notice {
  /** About what a notice takes beside its labels and application bytes. */
  int FIXED_BYTES = 160;

  /** What it counts toward its client's backlog while it waits. */
  int bytes();

  /** An observer starts to see an object. */
  record Enter(String observerId, ObjectSample seen) implements Notice {
    @Override
    public int bytes() {
      return bytesOf(seen);
    }
  }

  /** An update that can't wait to be pulled: the last of an object that is being removed. */
  record Update(ObjectSample seen, int changes) implements Notice {
    @Override
    public int bytes() {
      return FIXED_BYTES + ((changes & ObjectStore.STATE) == 0 ? 0 : seen.state().size());
    }
  }

  /** An observer stops seeing an object. */
  record Leave(String observerId, String seenId, int handle, LeaveCause cause) implements Notice {
    @Override
    public int bytes() {
      return FIXED_BYTES / 2;
    }
  }

  /** An observer hears an event. */
  record Event(String observerId, Action.Broadcast event) implements Notice {
    @Override
    public int bytes() {
      return FIXED_BYTES + event.kind().length() + event.data().size();
    }
  }

  /** About what it takes to describe the object. */
  static int bytesOf(ObjectSample seen) {
    Profile profile = seen.profile();
    return FIXED_BYTES + profile.name().length() + profile.type().length() + seen.state().size();
  }
}
