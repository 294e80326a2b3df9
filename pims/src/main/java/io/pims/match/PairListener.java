package io.pims.match;

/**
 * Hears of each unordered pair that changed, once. It must neither throw nor call the tracker back.
 */
public interface PairListener {
  void started(int a, int b);

  void stopped(int a, int b);
}
