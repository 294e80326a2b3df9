package io.pims.match;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Sizes at which a fault in the tiling would exhaust the heap, the stack or the test's time. */
class TiledCltLoadTest implements PairListener {
  private static final ThreadMXBean THREADS =
      ManagementFactory.getPlatformMXBean(ThreadMXBean.class);

  private final SplittableRandom random = new SplittableRandom(1);
  private final OverlapTracker tracker = new TiledClt(3);
  private final double[] at = new double[3];
  private long pairs;

  @Test
  void aCrowdOnOneSpotStopsAtThePairLimitAndCanBeRemoved() {
    int crowd = 50_000;
    for (int i = 0; i < crowd; i++) {
      tracker.add(Role.BOTH, at, at, 1);
    }
    assertThat(tracker.update(this, 1_000_000)).isFalse();
    assertThat(pairs).isEqualTo(1_000_000);

    for (int extent = 0; extent < crowd - 100; extent++) {
      tracker.remove(extent);
    }
    assertThat(tracker.update(this, 1_000_000)).isTrue();
    assertThat(pairs).isEqualTo(100 * 99 / 2);
  }

  @Test
  void publishersOnOneSpotCostNoMemoryForEachOther() {
    int crowd = 50_000;
    long allocated =
        allocatedBy(
            () -> {
              for (int i = 0; i < crowd; i++) {
                tracker.add(Role.PUBLISHER, at, at, 1);
              }
              tracker.add(Role.SUBSCRIBER, at, at, 0);
              tracker.update(this);
            });
    assertThat(pairs).isEqualTo(crowd);
    assertThat(allocated).isLessThan(1000L * crowd);
  }

  @Test
  void extentsThatAllSwellAreNotCopiedIntoEveryTile() {
    int size = 30_000;
    for (int i = 0; i < size; i++) {
      tracker.add(Role.PUBLISHER, somewhere(1000), at, 1);
    }
    tracker.update(this);
    for (int extent = 0; extent < size; extent++) {
      tracker.move(extent, somewhere(1000), at, 1e9);
    }
    tracker.add(Role.SUBSCRIBER, at, at, 0);
    assertThat(allocatedBy(() -> tracker.update(this))).isLessThan(1000L * size);
    assertThat(pairs).isEqualTo(size);
  }

  @Test
  void aLineThatGrowsAtOneEndKeepsTheTilingShallow() {
    int length = 500_000;
    for (int i = 0; i < length; i++) {
      at[0] = i;
      tracker.add(Role.BOTH, at, at, 0.5);
      tracker.update(this);
    }
    assertThat(pairs).isEqualTo(length - 1);
  }

  @Test
  void aSmallTrackerIsSmall() {
    Runnable create =
        () -> {
          OverlapTracker small = new TiledClt(3);
          small.add(Role.BOTH, at, at, 1);
          small.add(Role.BOTH, at, at, 1);
          small.update(this);
        };
    create.run();
    assertThat(allocatedBy(create)).isLessThan(10_000);
  }

  @Test
  void theSteadyStateAllocatesNothing() {
    int size = 5000;
    double[] homes = random.doubles(3L * size, 0, 200).toArray();
    for (int i = 0; i < size; i++) {
      tracker.add(Role.BOTH, at, at, 0);
    }
    Runnable round =
        () -> {
          for (int step = 0; step < 40; step++) {
            for (int extent = 0; extent < size; extent += step % 2 == 0 ? 1 : 17) {
              for (int axis = 0; axis < 3; axis++) {
                at[axis] =
                    homes[3 * extent + axis] + 4 * Math.sin(extent * axis + step * Math.PI / 20);
              }
              tracker.move(extent, at, at, 3);
            }
            tracker.update(this);
          }
        };
    for (int warmUp = 0; warmUp < 15; warmUp++) {
      round.run();
    }
    assertThat(pairs).isPositive();
    // The least of three, as the JVM itself may allocate when it swaps in compiled code.
    assertThat(Math.min(allocatedBy(round), Math.min(allocatedBy(round), allocatedBy(round))))
        .isZero();
  }

  @Override
  public void started(int a, int b) {
    pairs++;
  }

  @Override
  public void stopped(int a, int b) {
    pairs--;
  }

  private double[] somewhere(double side) {
    for (int axis = 0; axis < at.length; axis++) {
      at[axis] = random.nextDouble(side);
    }
    return at;
  }

  private static long allocatedBy(Runnable work) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    work.run();
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }
}
