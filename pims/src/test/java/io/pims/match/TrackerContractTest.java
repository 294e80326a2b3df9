package io.pims.match;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TrackerContractTest {
  private static final double[] ORIGIN = {0, 0};

  static List<OverlapTracker> trackers() {
    return List.of(new TiledClt(2), new Clt(2, Ranges.CLOSED, 4, 4));
  }

  @ParameterizedTest
  @MethodSource("trackers")
  void touchingCountsAndTheNextDoubleDoesNot(OverlapTracker tracker) {
    double[] at = {3, 4};
    tracker.add(Role.BOTH, ORIGIN, ORIGIN, 2);
    int b = tracker.add(Role.BOTH, at, at, 3);
    assertThat(PairLog.of(tracker)).containsExactly("+0,1");

    tracker.move(b, at, at, Math.nextDown(5.0) - 2);
    assertThat(PairLog.of(tracker)).containsExactly("-0,1");
  }

  @ParameterizedTest
  @MethodSource("trackers")
  void aRoundedSumOfRadiiCounts(OverlapTracker tracker) {
    // The gap of 1e15 + 0.01 rounds down to the radius, though the sphere stops short of the point.
    double[] far = {-1e15, 0};
    double[] near = {0.01, 0};
    tracker.add(Role.BOTH, far, far, 1e15);
    tracker.add(Role.BOTH, near, near, 0);
    assertThat(PairLog.of(tracker)).containsExactly("+0,1");
  }

  @ParameterizedTest
  @MethodSource("trackers")
  void reportsOnlyNetChangesAndCopiesItsArguments(OverlapTracker tracker) {
    double[] at = {9, 9};
    tracker.add(Role.BOTH, ORIGIN, ORIGIN, 1);
    int b = tracker.add(Role.BOTH, ORIGIN, ORIGIN, 1);
    assertThat(PairLog.of(tracker)).containsExactly("+0,1");

    tracker.move(b, at, at, 1);
    at[0] = at[1] = 0;
    tracker.move(b, at, at, 1);
    at[0] = 100;
    tracker.remove(tracker.add(Role.BOTH, ORIGIN, ORIGIN, 1));
    assertThat(PairLog.of(tracker)).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("trackers")
  void aBadArgumentIsNamedAndChangesNothing(OverlapTracker tracker) {
    int a = tracker.add(Role.BOTH, ORIGIN, ORIGIN, 1);
    tracker.add(Role.BOTH, ORIGIN, ORIGIN, 1);
    int gone = tracker.add(Role.BOTH, ORIGIN, ORIGIN, 1);
    tracker.remove(gone);
    double[] nan = {50, Double.NaN};
    double[] infinite = {50, Double.POSITIVE_INFINITY};

    refused(() -> tracker.move(a, nan, nan, 1), "lo[1] and hi[1] must make a range, got NaN");
    refused(() -> tracker.move(a, infinite, infinite, 1), "got Infinity and Infinity");
    refused(() -> tracker.move(a, new double[] {1, 0}, ORIGIN, 1), "got 1.0 and 0.0");
    refused(() -> tracker.add(Role.BOTH, new double[3], ORIGIN, 1), "2 values each, got 3 and 2");
    refused(() -> tracker.add(Role.BOTH, ORIGIN, ORIGIN, -1), "radius must be from 0");
    refused(() -> tracker.move(a, ORIGIN, ORIGIN, Double.NaN), "got NaN");
    refused(() -> tracker.move(gone, ORIGIN, ORIGIN, 1), "no extent has the handle 2");
    refused(() -> tracker.remove(-1), "no extent has the handle -1");
    refused(() -> tracker.forEachOverlap(9, other -> {}), "no extent has the handle 9");
    refused(() -> tracker.update(new PairLog(), -1), "maxPairs must be 0 or more, got -1");
    refused(() -> new TiledClt(0), "dimensions must be 1 or more, got 0");
    refused(() -> new TiledClt(2, Ranges.HALF_OPEN).add(Role.BOTH, ORIGIN, ORIGIN, 1), "half-open");
    assertThat(PairLog.of(tracker)).containsExactly("+0,1");
  }

  private static void refused(ThrowingCallable call, String message) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(message);
  }
}
