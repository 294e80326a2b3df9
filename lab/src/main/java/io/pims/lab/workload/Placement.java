package io.pims.lab.workload;

/** Which objects a server's clients get. */
public enum Placement {
  /** Objects from anywhere. */
  RANDOM,
  /**
   * The objects in the server's slab when measuring starts. Slabs are cut along x, and equally
   * full.
   */
  REGION
}
