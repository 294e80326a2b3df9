package io.pims.engine;

/** What an engine counts. A record is one object's data for one receiving server. */
public enum EngineCounter {
  /** Records sent in the interaction tier. */
  PUM_RECORDS,
  /** Records sent in the collision-window tier, and in snapshots. */
  LOCAL_APUM_RECORDS,
  /** Records sent in the discovery tier. */
  ADMIN_APUM_RECORDS,
  /** Records of a move that left the ball which a peer had been promised. */
  BROKEN_PROMISES,
  /** Updates that a newer one overwrote before a viewer took them. */
  UPDATES_DROPPED,
  /** Updates that a newer one overwrote while pacing held them back. */
  UPDATES_PACED,
  /** Snapshots begun: one for each peer that joins, and more after a break. */
  SNAPSHOTS,
  /** Times that a message from a peer was found missing. */
  LINK_GAPS,
  /** Peers that went silent or shut down. */
  PEERS_LOST,
  /** Messages from a peer that couldn't be read. */
  MALFORMED_MESSAGES
}
