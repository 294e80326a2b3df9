package io.pims.engine;

/**
 * Carries an engine's messages to the {@link Engine#receive} of others. It should keep each
 * method's messages in order. It may lose or double some: the engines notice and repair that.
 */
public interface ChannelOutput {
  /** To every other engine. */
  void admin(byte[] message);

  /** To one engine: the collision-window tier, and snapshots. */
  void apum(long to, byte[] message);

  /** To one engine: the interaction tier, with whatever else is due at the same time. */
  void pum(long to, byte[] message);
}
