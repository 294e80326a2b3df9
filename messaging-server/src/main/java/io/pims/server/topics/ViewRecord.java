package io.pims.server.topics;

import io.pims.wire.Delivery;
import io.pims.wire.LeaveReason;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.core.postoffice.Binding;
import org.jspecify.annotations.Nullable;

/**
 * What a subscriber to a view holds, kept by its own server. If the observer's server is lost,
 * nobody else could send the leaves.
 */
final class ViewRecord {
  /** A selector may let enters through and not their leaves. */
  private static final int MOST_OBJECTS = 65_536;

  private final Post post;
  private final Binding binding;
  private final String observer;
  private final Map<String, Subject> inView = new LinkedHashMap<>();

  /** The name of the bridge's session that the view comes over, or null if it is made here. */
  private @Nullable String source;

  private long epoch;

  ViewRecord(Post post, Binding binding, String observer) {
    this.post = post;
    this.binding = binding;
    this.observer = observer;
  }

  /**
   * Whether the message is to pass. A new source starts with the whole view, so the old one's goes
   * first, and what a former owner still says no longer counts.
   */
  synchronized boolean admit(Message message, @Nullable String from) {
    long claimed = Notice.epochOf(message);
    if (claimed < epoch) {
      return false;
    }
    if (claimed > epoch || !Objects.equals(from, source)) {
      leaveAll();
      source = from;
      epoch = claimed;
    }
    Subject subject = Subject.readFrom(message);
    if (Notice.isLeave(message)) {
      inView.remove(subject.id());
    } else if (inView.put(subject.id(), subject) == null && inView.size() > MOST_OBJECTS) {
      inView.remove(inView.keySet().iterator().next());
    }
    return true;
  }

  synchronized void lost(String session) {
    if (session.equals(source)) {
      leaveAll();
    }
  }

  private void leaveAll() {
    for (Subject subject : inView.values()) {
      var leave = new Delivery.Leave(observer, subject.id(), LeaveReason.LOST);
      Message message = post.message(binding.getAddress(), new Notice(leave, subject, epoch));
      if (Post.selects(binding, message)) {
        post.send(message, List.of(binding));
      }
    }
    inView.clear();
  }
}
