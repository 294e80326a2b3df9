package io.pims.engine;

import io.pims.store.ObjectStore;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The one {@link Body} of each handle in a store, made when it is first asked for. */
final class Bodies {
  final ObjectStore store;
  private @Nullable Body[] byHandle = {};

  Bodies(ObjectStore store) {
    this.store = store;
  }

  Body get(int handle) {
    if (handle >= byHandle.length) {
      byHandle = Arrays.copyOf(byHandle, store.end() + store.end() / 2);
    }
    Body body = byHandle[handle];
    if (body == null) {
      body = new Body(store, handle);
      byHandle[handle] = body;
    }
    return body;
  }

  /** Lets go of the bodies that the last tick removed. */
  void retireRemoved() {
    for (int i = 0; i < store.retired().size(); i++) {
      int handle = store.retired().getInt(i);
      get(handle).retire();
      byHandle[handle] = null;
    }
  }
}
