package io.pims.server.session;

import io.pims.engine.Body;
import io.pims.engine.LeaveReason;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Watches this server's objects and their views, whether or not their clients are connected. All
 * calls are on the engine's thread, and must neither block nor change the engine.
 */
public interface Tap {

  void entered(Body observer, Body seen);

  void left(Body observer, Body seen, LeaveReason reason);

  /** Another server has taken this object over. What it saw leaves next, as lost. */
  void superseded(Body body);

  /** An object was registered, or its client sent a position, state or heading. */
  void moved(Body body);

  /** {@code ownObjectById} gives null for anything but an object of this server. */
  void afterTick(Function<String, @Nullable Body> ownObjectById);
}
