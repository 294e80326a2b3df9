package io.pims.client;

import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.LeaveCode;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Applies deliveries to the view, then tells the listener. */
final class DeliveryDispatcher {
  private final ReceivedView view;
  private final Listener listener;

  private final Consumer<Delivery.Redirect> onRedirect;
  private volatile @Nullable Thread thread;
  private volatile boolean nextIsGapless;
  private volatile boolean resuming;
  private @Nullable ViewReconciler reconciler;
  private Set<String> lostObjects = Set.of();

  DeliveryDispatcher(ReceivedView view, Listener listener, Consumer<Delivery.Redirect> onRedirect) {
    this.onRedirect = onRedirect;
    this.view = view;
    this.listener = listener;
  }

  boolean isListenerThread() {
    return Thread.currentThread().equals(thread);
  }

  /** The next welcome resumes this session; {@code gapless} if no delivery was missed. */
  void expectResume(boolean gapless) {
    nextIsGapless = gapless;
    resuming = true;
  }

  void deliver(Delivery delivery) {
    thread = Thread.currentThread();
    if (reconciler == null || !reconciler.hold(delivery)) {
      apply(delivery);
    } else if (reconciler.isFull()) {
      finishResume();
    }
  }

  /** Called once the new connection has described the whole view. */
  void finishResume() {
    ViewReconciler done = reconciler;
    if (done != null) {
      done.finish(this::apply);
      reconciler = null;
      Set<String> lost = lostObjects;
      lostObjects = Set.of();
      if (!done.gapless) {
        tell(() -> listener.onReconnect(lost));
      }
    }
  }

  void disconnected(ConnectionException cause) {
    tell(() -> listener.onClose(cause));
  }

  private void apply(Delivery delivery) {
    if (delivery instanceof Delivery.Update update) {
      SeenObject object = view.update(update);
      if (object != null) {
        tell(() -> listener.onUpdate(object));
      }
    } else if (delivery instanceof Delivery.Enter enter) {
      enter(enter);
    } else if (delivery instanceof Delivery.Leave leave) {
      SeenObject object = view.leave(leave);
      if (object != null) {
        tell(() -> listener.onLeave(leave.observer(), object, LeaveReason.from(leave.reason())));
      }
      if (leave.reason() == LeaveCode.LOST) {
        tell(() -> listener.onGap(leave.observer()));
      }
    } else if (delivery instanceof Delivery.Event event) {
      tell(() -> listener.onEvent(event.observer(), new Event(event)));
    } else if (delivery instanceof Delivery.Registered registered) {
      view.own(registered.ids());
    } else if (delivery instanceof Delivery.Welcome welcome) {
      welcome(welcome);
    } else if (delivery instanceof Delivery.Redirect redirect) {
      onRedirect.accept(redirect);
    } else if (delivery instanceof Delivery.Error error && error.code() != ErrorCode.UNAUTHORIZED) {
      // An unauthorized error precedes a hang-up, which is reported instead or ends a handover.
      tell(() -> listener.onError(RefusedException.from(error)));
    }
  }

  private void enter(Delivery.Enter enter) {
    SeenObject before = view.all().get(enter.id());
    SeenObject object = view.enter(enter);
    if (reconciler == null || !reconciler.confirms(enter)) {
      tell(() -> listener.onEnter(enter.observer(), object));
    } else if (before != null && !view.ownIds().contains(enter.id()) && differ(before, object)) {
      tell(() -> listener.onUpdate(object));
    }
  }

  private void welcome(Delivery.Welcome welcome) {
    if (resuming) {
      reconciler = new ViewReconciler(nextIsGapless, view.pairs());
      Set<String> lost = new HashSet<>(view.ownIds());
      welcome.objects().forEach(lost::remove);
      view.disown(List.copyOf(lost));
      lost.addAll(lostObjects);
      lostObjects = Set.copyOf(lost);
    }
    view.own(welcome.objects());
    if (!nextIsGapless) {
      welcome.objects().forEach(resumed -> tell(() -> listener.onGap(resumed)));
    }
  }

  private static boolean differ(SeenObject a, SeenObject b) {
    return !a.position().equals(b.position())
        || !a.heading().equals(b.heading())
        || !Arrays.equals(a.state(), b.state());
  }

  /** Hands a listener's exception to the uncaught-exception handler, so that deliveries go on. */
  private static void tell(Runnable call) {
    try {
      call.run();
    } catch (RuntimeException e) {
      Thread thread = Thread.currentThread();
      thread.getUncaughtExceptionHandler().uncaughtException(thread, e);
    }
  }
}
