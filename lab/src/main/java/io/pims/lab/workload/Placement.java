package io.pims.lab.workload;

/** Which objects a server's clients get. */
public enum Placement {
  /** Any. */
  RANDOM,
  /** Those in its slab when the measuring starts. Slabs are cut along x, and equally full. */
  REGION
}
