package io.pims.server.channel.corba;

import static java.util.Objects.requireNonNull;

import io.pims.link.Lane;
import java.util.EnumMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ScheduledFuture;
import org.jacorb.config.Configuration;
import org.jacorb.notification.AbstractChannelFactory;
import org.jacorb.notification.engine.DefaultTaskProcessor;
import org.jacorb.notification.engine.TaskFactory;
import org.jspecify.annotations.Nullable;
import org.omg.CORBA.IntHolder;
import org.omg.CORBA.ORB;
import org.omg.CORBA.UserException;
import org.omg.CosEventComm.Disconnected;
import org.omg.CosNotification.EventType;
import org.omg.CosNotification.Property;
import org.omg.CosNotification.StructuredEvent;
import org.omg.CosNotifyChannelAdmin.ClientType;
import org.omg.CosNotifyChannelAdmin.EventChannel;
import org.omg.CosNotifyChannelAdmin.EventChannelFactory;
import org.omg.CosNotifyChannelAdmin.EventChannelFactoryHelper;
import org.omg.CosNotifyChannelAdmin.StructuredProxyPullSupplier;
import org.omg.CosNotifyChannelAdmin.StructuredProxyPullSupplierHelper;
import org.omg.CosNotifyChannelAdmin.StructuredProxyPushConsumer;
import org.omg.CosNotifyChannelAdmin.StructuredProxyPushConsumerHelper;
import org.omg.CosNotifyFilter.ConstraintExp;
import org.omg.CosNotifyFilter.Filter;
import org.picocontainer.MutablePicoContainer;
import org.picocontainer.defaults.DefaultPicoContainer;

/**
 * A server's admin and local event channels, in JacORB's Notification Service. For one thread at a
 * time.
 */
final class NotificationService implements AutoCloseable {
  /** The ORB must start with these. By default the service silently sheds and reorders events. */
  static final Map<String, String> SETTINGS =
      Map.of(
          "jacorb.notification.max_events_per_consumer",
              Integer.toString(2 * LanePusher.MOST_MESSAGES),
          "jacorb.notification.order_policy", "FifoOrder",
          "jacorb.notification.discard_policy", "FifoOrder",
          // No pool: an event is filtered and queued by the thread that publishes it.
          "jacorb.notification.filter.thread_pool_size", "0",
          "jacorb.notification.proxy.destroy_causes_disconnect", "off");

  /** One receiver's queue of one lane's events. */
  record LaneQueue(StructuredProxyPullSupplier queue, Filter filter) {
    void cancel() {
      queue.disconnect_structured_pull_supplier();
      filter.destroy();
    }
  }

  private final AbstractChannelFactory service;
  private final EventChannel admin;
  private final EventChannel local;
  private final Map<Lane, StructuredProxyPushConsumer> pushProxies = new EnumMap<>(Lane.class);

  NotificationService(ORB orb) throws Exception {
    ParentContainer parent = new ParentContainer();
    service = AbstractChannelFactory.newFactory(orb, parent, new Properties());
    parent.removeTaskDelays();
    EventChannelFactory factory = EventChannelFactoryHelper.narrow(service.activate());
    admin = factory.create_channel(new Property[0], new Property[0], new IntHolder());
    local = factory.create_channel(new Property[0], new Property[0], new IntHolder());
    for (Lane lane : Lane.values()) {
      StructuredProxyPushConsumer proxy =
          StructuredProxyPushConsumerHelper.narrow(
              channel(lane)
                  .default_supplier_admin()
                  .obtain_notification_push_consumer(ClientType.STRUCTURED_EVENT, new IntHolder()));
      proxy.connect_structured_push_supplier(null);
      pushProxies.put(lane, proxy);
    }
  }

  /** Returns once the event is in the queue of each subscription that selects it. */
  void publish(Lane lane, StructuredEvent event) throws Disconnected {
    requireNonNull(pushProxies.get(lane)).push_structured_event(event);
  }

  LaneQueue subscribe(Lane lane, EventType type) throws UserException {
    Filter filter = channel(lane).default_filter_factory().create_filter("EXTENDED_TCL");
    filter.add_constraints(new ConstraintExp[] {new ConstraintExp(new EventType[] {type}, "TRUE")});
    StructuredProxyPullSupplier queue =
        StructuredProxyPullSupplierHelper.narrow(
            channel(lane)
                .default_consumer_admin()
                .obtain_notification_pull_supplier(ClientType.STRUCTURED_EVENT, new IntHolder()));
    queue.add_filter(filter);
    queue.connect_structured_pull_consumer(null);
    return new LaneQueue(queue, filter);
  }

  /** This also ends the ORB's root adapter, and with it every object that the ORB serves. */
  @Override
  public void close() {
    service.dispose();
  }

  private EventChannel channel(Lane lane) {
    return lane == Lane.ADMIN ? admin : local;
  }

  /** The parent of the service's container, through which one of its parent can be replaced. */
  private static final class ParentContainer extends DefaultPicoContainer {
    private static final long serialVersionUID = 1;

    private transient @Nullable MutablePicoContainer child;

    @Override
    public MutablePicoContainer makeChildContainer() {
      child = super.makeChildContainer();
      return child;
    }

    void removeTaskDelays() {
      requireNonNull(child).unregisterComponent(DefaultTaskProcessor.class);
      child.registerComponentImplementation(UndelayedTasks.class);
    }
  }

  /**
   * Each queue that ends schedules an empty task a second ahead, and its thread would outlive the
   * service. Nothing else here uses a delay. Public for the container's reflection.
   */
  public static final class UndelayedTasks extends DefaultTaskProcessor {
    public UndelayedTasks(Configuration configuration, TaskFactory tasks) {
      super(configuration, tasks);
    }

    @Override
    public ScheduledFuture<?> executeTaskAfterDelay(long delayMillis, Runnable task) {
      return super.executeTaskAfterDelay(0, task);
    }
  }
}
