package io.pims.server;

import java.util.ArrayDeque;
import java.util.Deque;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a server has opened. They close in reverse order, each whatever became of the others. */
final class Resources implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Resources.class);

  private final Deque<AutoCloseable> open = new ArrayDeque<>();

  synchronized <T extends AutoCloseable> T add(T resource) {
    open.push(resource);
    return resource;
  }

  /** Closes all, and returns whether each closed without a fault. */
  synchronized boolean closeAll() {
    boolean clean = true;
    while (!open.isEmpty()) {
      try {
        open.pop().close();
      } catch (Exception e) {
        LOG.warn("Part of the server did not close cleanly", e);
        clean = false;
      }
    }
    return clean;
  }

  @Override
  public void close() {
    closeAll();
  }
}
