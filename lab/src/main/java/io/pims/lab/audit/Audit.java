package io.pims.lab.audit;

import io.pims.lab.workload.MovementScript;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/**
 * The overlaps that a script's measured steps should produce, and how many the clients missed.
 *
 * @param overlaps overlaps that lasted a publishing interval or more and ended in or after the
 *     measured steps, counted once for each of the two observers
 * @param missed overlaps that gave their observer no enter
 * @param neededRecords moves, counted once for each other server with an object that overlaps the
 *     mover
 * @param meanSeen how many others an object overlaps
 */
public record Audit(long overlaps, long missed, long neededRecords, double meanSeen) {
  /** The audit keeps a set of servers as the bits of a long. */
  public static final int MAX_SERVERS = Long.SIZE;

  /** {@code serverOf} gives the server that took a client's call at a step. */
  public static Audit of(MovementScript script, ViewLog log, IntBinaryOperator serverOf) {
    log.sort();
    OverlapGrid neighbours = new OverlapGrid(script);
    return IntStream.rangeClosed(script.plan().firstMeasuredStep(), script.plan().lastStep())
        .parallel()
        .mapToObj(step -> new StepAudit(script, log, serverOf, step).run(neighbours))
        .reduce(Audit::plus)
        .orElseThrow();
  }

  private Audit plus(Audit other) {
    return new Audit(
        overlaps + other.overlaps,
        missed + other.missed,
        neededRecords + other.neededRecords,
        meanSeen + other.meanSeen);
  }
}
