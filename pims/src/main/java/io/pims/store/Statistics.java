package io.pims.store;

/** What an engine counts. A record is one object's data for one receiving server. */
public final class Statistics {
  public long pumRecords;
  public long localApumRecords;
  public long adminApumRecords;
  public long brokenPromises;
  public long updatesDropped;
  public long updatesPaced;
  public long eventsShed;

  /** Events for a client without a connection, and what waited for one that closed. */
  public long deliveriesDiscarded;

  public long snapshots;
  public long linkGaps;
  public long peersLost;
  public long malformedMessages;
}
