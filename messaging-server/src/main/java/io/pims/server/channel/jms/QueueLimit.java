package io.pims.server.channel.jms;

import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.server.RouteContextList;
import org.apache.activemq.artemis.core.server.RoutingContext;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerMessagePlugin;

/**
 * Keeps the channel's messages out of a full queue, and counts them. Artemis's own limits are per
 * address, so one stuck reader would cost every reader of a topic its messages, and they count
 * nothing.
 */
final class QueueLimit implements ActiveMQServerMessagePlugin {
  static final long MAX_BYTES = 16 << 20;
  static final long MAX_MESSAGES = 32_768;

  private final LongAdder dropped;

  QueueLimit(LongAdder dropped) {
    this.dropped = dropped;
  }

  @Override
  public void beforeMessageRoute(
      Message message, RoutingContext context, boolean direct, boolean rejectDuplicates) {
    if (!message.getAddress().startsWith(Topics.PREFIX)) {
      return;
    }
    if (context.getQueueCount() == 0 && message.getAddress().startsWith(Topics.LOCAL_PREFIX)) {
      // It was meant for one server, and that server is not subscribed.
      dropped.increment();
    }
    for (RouteContextList route : context.getContexListing().values()) {
      skipFull(route.getDurableQueues(), context);
      skipFull(route.getNonDurableQueues(), context);
    }
  }

  private void skipFull(List<Queue> queues, RoutingContext context) {
    int before = queues.size();
    if (queues.removeIf(QueueLimit::isFull)) {
      dropped.add(before - queues.size());
      // Otherwise the next message would take the same, shortened route.
      context.setReusable(false);
    }
  }

  private static boolean isFull(Queue queue) {
    return queue.getPersistentSize() >= MAX_BYTES || queue.getMessageCount() >= MAX_MESSAGES;
  }
}
