package io.pims.lab.audit;

import io.pims.lab.workload.MovementScript;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/**
 * What a script calls for in its measured steps, and how much of that the clients never heard.
 *
 * @param overlaps those of one publishing interval or more that ended in the measured steps or
 *     later, once for each of the two observers
 * @param missed those of them that gave their observer no enter
 * @param neededRecords the moves, once for each other server with an object that overlaps the mover
 * @param meanSeen how many others an object overlaps
 */
public record Audit(long overlaps, long missed, long neededRecords, double meanSeen) {
  /** One bit for each. */
  public static final int MOST_SERVERS = Long.SIZE;

  /** {@code serverOf} gives the server that took a client's call at a step. */
  public static Audit of(MovementScript script, ViewLog log, IntBinaryOperator serverOf) {
    log.sort();
    OverlapGrid neighbours = new OverlapGrid(script);
    return IntStream.rangeClosed(script.plan().firstMeasuredStep(), script.plan().lastStep())
        .parallel()
        .mapToObj(step -> new StepAudit(script, log, serverOf, step).carryOut(neighbours))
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
