package io.pims.server.registry;

import io.pims.registry.RegistryChange.Checkpoint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Writes, divided into those that can go ahead and those that must wait for a locked row. A write
 * that shares a row with a waiting one waits too, so each row's writes stay in order.
 *
 * @param waitingKeys the locked keys, and all that the waiting writes name
 */
record WriteSplit(List<PendingWrite> ready, List<PendingWrite> waiting, Set<String> waitingKeys) {
  static WriteSplit of(List<PendingWrite> writes, Set<String> lockedKeys) {
    if (lockedKeys.isEmpty()) {
      return new WriteSplit(writes, List.of(), Set.of());
    }
    var split = new WriteSplit(new ArrayList<>(), new ArrayList<>(), new HashSet<>(lockedKeys));
    writes.forEach(split::add);
    return split;
  }

  private void add(PendingWrite write) {
    List<String> keys = write.changes().stream().flatMap(change -> change.keys().stream()).toList();
    if (Collections.disjoint(waitingKeys, keys)) {
      ready.add(write);
    } else if (write.request() == null && write.changes().get(0) instanceof Checkpoint many) {
      // A checkpoint holds the objects of many clients.
      Map<Boolean, List<Checkpoint.Entry>> waits =
          many.entries().stream()
              .collect(Collectors.partitioningBy(entry -> waitingKeys.contains(entry.id())));
      waits.forEach(
          (mustWait, entries) -> {
            if (!entries.isEmpty()) {
              (mustWait ? waiting : ready)
                  .add(PendingWrite.unattended(new Checkpoint(entries), write.sinceNanos()));
            }
          });
    } else {
      waiting.add(write);
      waitingKeys.addAll(keys);
    }
  }
}
