package io.pims.server.topics;

import java.util.List;
import org.apache.activemq.artemis.api.core.ICoreMessage;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.filter.Filter;
import org.apache.activemq.artemis.core.message.impl.CoreMessage;
import org.apache.activemq.artemis.core.postoffice.Binding;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.impl.RoutingContextImpl;

/**
 * Makes messages and puts them in chosen subscriptions. A JMS producer could only send to all of a
 * topic's, and so could not give a newcomer its first view alone.
 */
record Post(ActiveMQServer server) {
  private static final int INITIAL_BYTES = 768;
  private static final byte JMS_DEFAULT_PRIORITY = 4;

  /** Whether the subscription's selector lets the message through. */
  static boolean selects(Binding binding, Message message) {
    Filter selector = binding.getFilter();
    return selector == null || selector.match(message);
  }

  Message message(SimpleString topic, TopicEvent notice) {
    ICoreMessage message = blank(topic);
    notice.writeTo(message);
    return message;
  }

  /** The message crosses to each other server once, however many of the bindings are there. */
  void send(Message message, List<Binding> bindings) {
    var route = new RoutingContextImpl(null);
    try {
      for (Binding binding : bindings) {
        binding.route(message, route);
      }
      server.getPostOffice().processRoute(message, route, false);
    } catch (Exception e) {
      throw new IllegalStateException("cannot publish on " + message.getAddress(), e);
    }
  }

  /** Straight into a subscription at this server, if its selector allows. */
  void offer(TopicEvent notice, Binding binding) {
    Message message = message(binding.getAddress(), notice);
    if (selects(binding, message)) {
      send(message, List.of(binding));
    }
  }

  void signal(PublisherStatus signal, Binding binding) {
    Message message = blank(binding.getAddress());
    signal.writeTo(message, server.getNodeID().toString());
    send(message, List.of(binding));
  }

  /** Publishing leaves a record of the topic, which Artemis removes only where it was created. */
  void forgetIfUnused(SimpleString topic) {
    try {
      if (server.getAddressInfo(topic) == null && !server.getPostOffice().isAddressBound(topic)) {
        server.getPagingManager().deletePageStore(topic);
      }
    } catch (Exception e) {
      throw new IllegalStateException("cannot forget " + topic, e);
    }
  }

  private ICoreMessage blank(SimpleString topic) {
    var message = new CoreMessage(server.getStorageManager().generateID(), INITIAL_BYTES);
    message.setAddress(topic);
    message.setRoutingType(RoutingType.MULTICAST);
    message.setPriority(JMS_DEFAULT_PRIORITY);
    message.setTimestamp(System.currentTimeMillis());
    return message;
  }
}
