package io.pims.engine.tick;

import static org.assertj.core.api.Assertions.assertThat;

import io.pims.fanout.ClientView;
import io.pims.fanout.Notice;
import io.pims.fanout.NoticeQueue;
import io.pims.model.Profile;
import io.pims.model.Situation;
import io.pims.predict.Timing;
import io.pims.store.ObjectSample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Pulls its deliveries when told to, and fails on any breach of the stream's rules. */
final class PullingClient {
  final ClientView<PullingClient> view;
  final Set<List<String>> pairs = new HashSet<>();
  final Map<String, ObjectSample> held = new HashMap<>();
  final List<Notice> notices = new ArrayList<>();
  NoticeQueue queue;
  long mostBytes = 1 << 20;
  private final Pipeline<PullingClient> pipeline;

  PullingClient(Pipeline<PullingClient> pipeline) {
    this.pipeline = pipeline;
    view = pipeline.fanOut().newView(this);
    reconnect();
  }

  static Pipeline<PullingClient> loneEngine() {
    return Pipeline.alone(new Timing(0.02, 10, 20));
  }

  int add(String id, Profile profile, double x) {
    return pipeline.add(view, id, 1, profile, Situation.at(x, 0, 0));
  }

  void reconnect() {
    pairs.clear();
    held.clear();
    if (queue != null) {
      queue.discard();
    }
    queue = pipeline.fanOut().newQueue(mostBytes);
    view.attach(queue);
  }

  void pullAll() {
    pull(Integer.MAX_VALUE);
  }

  void pull(int most) {
    int[] room = {most};
    for (; room[0] > 0 && !queue.isEmpty(); room[0]--) {
      take(queue.take());
    }
    if (queue.isEmpty()) {
      view.takeUpdates(
          (handle, changes) -> {
            if (room[0]-- > 0) {
              update(pipeline.store().sample(handle));
            }
            return room[0] >= 0;
          });
    }
  }

  private void take(Notice notice) {
    notices.add(notice);
    if (notice instanceof Notice.Enter enter) {
      assertThat(pairs.add(List.of(enter.observerId(), enter.seen().id()))).isTrue();
      assertThat(held.values())
          .as("a handle names one object at a time")
          .allMatch(
              other ->
                  other.id().equals(enter.seen().id())
                      == (other.handle() == enter.seen().handle()));
      held.put(enter.seen().id(), enter.seen());
    } else if (notice instanceof Notice.Leave leave) {
      assertThat(pairs.remove(List.of(leave.observerId(), leave.seenId()))).isTrue();
      if (pairs.stream().noneMatch(pair -> pair.get(1).equals(leave.seenId()))) {
        assertThat(held.remove(leave.seenId()).handle()).isEqualTo(leave.handle());
      }
    } else if (notice instanceof Notice.Event event) {
      assertThat(pairs).contains(List.of(event.observerId(), event.event().sender().id()));
    } else if (notice instanceof Notice.Update update) {
      update(update.seen());
    }
  }

  private void update(ObjectSample seen) {
    assertThat(held.put(seen.id(), seen)).as("the enter of %s", seen.id()).isNotNull();
  }
}
