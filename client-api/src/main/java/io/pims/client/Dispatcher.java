package io.pims.client;

import io.pims.wire.Delivery;

/** Applies deliveries to the view, then tells the listener. */
final class Dispatcher {
  private final View view;
  private final Listener listener;

  Dispatcher(View view, Listener listener) {
    this.view = view;
    this.listener = listener;
  }

  void deliver(Delivery delivery) {
    if (delivery instanceof Delivery.Update update) {
      SeenObject object = view.update(update);
      if (object != null) {
        tell(() -> listener.onUpdate(object));
      }
    } else if (delivery instanceof Delivery.Enter enter) {
      SeenObject object = view.enter(enter);
      tell(() -> listener.onEnter(enter.observer(), object));
    } else if (delivery instanceof Delivery.Leave leave) {
      SeenObject object = view.leave(leave);
      if (object != null) {
        tell(() -> listener.onLeave(leave.observer(), object, LeaveReason.from(leave.reason())));
      }
      if (leave.reason() == io.pims.wire.LeaveReason.LOST) {
        tell(() -> listener.onGap(leave.observer()));
      }
    } else if (delivery instanceof Delivery.Event event) {
      tell(() -> listener.onEvent(event.observer(), new Event(event)));
    } else if (delivery instanceof Delivery.Registered registered) {
      view.own(registered.ids());
    } else if (delivery instanceof Delivery.Welcome welcome) {
      view.own(welcome.objects());
      welcome.objects().forEach(resumed -> tell(() -> listener.onGap(resumed)));
    } else if (delivery instanceof Delivery.Error error) {
      tell(() -> listener.onError(RefusedException.from(error)));
    }
  }

  void disconnected(ConnectionException cause) {
    tell(() -> listener.onDisconnect(cause));
  }

  /** A listener's bug is reported as on any thread, and costs no later delivery. */
  private static void tell(Runnable call) {
    try {
      call.run();
    } catch (RuntimeException e) {
      Thread thread = Thread.currentThread();
      thread.getUncaughtExceptionHandler().uncaughtException(thread, e);
    }
  }
}
