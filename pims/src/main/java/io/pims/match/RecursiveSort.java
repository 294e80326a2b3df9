package io.pims.match;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * Kumar and Mehdi's algorithm: sort a group along one axis, split it at the gaps, and do the same
 * to each part along the next axis.
 *
 * <p>Parts wait on the heap, so depth can't overflow the stack. Splitting stops when testing every
 * pair is cheaper, or when a whole turn of the axes has gained little; such a group is swept.
 */
final class RecursiveSort extends BoxMatcher {
  /** A group no larger than this is finished by one thread. */
  private static final int JOB_SIZE = 8192;

  private static final int MAX_SLICES = 64;
  private static final int MATCHES_PER_FLUSH = 4096;

  private final Executor executor;

  RecursiveSort(Executor executor) {
    this.executor = executor;
  }

  @Override
  void matchBoxes(Boxes publishers, Boxes subscribers, Matches matches) {
    Group all = new Group(publishers, subscribers);
    if (all.size() <= JOB_SIZE) {
      finish(all, matches);
      return;
    }
    List<Consumer<Matches>> tasks = plan(all);
    int jobs = Math.min(tasks.size(), MAX_SLICES);
    Jobs.runAll(
        executor,
        jobs,
        job -> {
          Batch batch = new Batch(matches);
          for (int task = job; task < tasks.size(); task += jobs) {
            tasks.get(task).accept(batch);
          }
          batch.flush();
        });
  }

  /** Splits large groups until there are only small ones and slices of sweeps. */
  private static List<Consumer<Matches>> plan(Group all) {
    List<Consumer<Matches>> tasks = new ArrayList<>();
    Deque<Group> groups = new ArrayDeque<>(List.of(all));
    while (!groups.isEmpty()) {
      Group group = groups.pop();
      if (group.size() <= Math.max(JOB_SIZE, all.size() / 8) || group.isCheapToTest()) {
        tasks.add(matches -> finish(group, matches));
      } else if (group.isStalled()) {
        Sweep sweep = group.sweep();
        for (int i = 0; i < MAX_SLICES; i++) {
          int slice = i;
          tasks.add(matches -> sweep.run(slice, MAX_SLICES, matches));
        }
      } else {
        group.split(groups::push);
      }
    }
    return tasks;
  }

  private static void finish(Group first, Matches matches) {
    Deque<Group> groups = new ArrayDeque<>(List.of(first));
    while (!groups.isEmpty()) {
      Group group = groups.pop();
      if (group.isCheapToTest()) {
        group.testAll(matches);
      } else if (group.isStalled()) {
        group.sweep().run(0, 1, matches);
      } else {
        group.split(groups::push);
      }
    }
  }

  /** One job's matches, passed on many at a time under a lock. */
  private static final class Batch implements Matches {
    private final Matches shared;
    private final LongArrayList pairs = new LongArrayList();

    Batch(Matches shared) {
      this.shared = shared;
    }

    @Override
    public void accept(int publisher, int subscriber) {
      pairs.add(IntPair.of(publisher, subscriber));
      if (pairs.size() == MATCHES_PER_FLUSH) {
        flush();
      }
    }

    void flush() {
      synchronized (shared) {
        pairs.forEach(pair -> shared.accept(IntPair.first(pair), IntPair.second(pair)));
      }
      pairs.clear();
    }
  }
}
