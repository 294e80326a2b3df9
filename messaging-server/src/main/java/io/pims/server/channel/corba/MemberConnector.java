package io.pims.server.channel.corba;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.pims.idl.cluster.Member;
import io.pims.idl.cluster.MemberHelper;
import io.pims.link.Lane;
import io.pims.server.net.Waits;
import io.pims.transport.iiop.Endpoint;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.omg.CORBA.SystemException;
import org.omg.CORBA.UserException;
import org.omg.CosNotifyComm.SequencePushConsumerHelper;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that keeps a link to whichever server runs at one address. */
final class MemberConnector {
  private static final Logger LOG = LoggerFactory.getLogger(MemberConnector.class);
  private static final long RETRY_MILLIS = 250;

  private final InetSocketAddress address;
  private final EventPublisher publisher;
  private final Function<Lane, Endpoint> callers;
  private final Thread thread = new Thread(this::run, "pims-channel-member");

  /** Needed besides the interrupt, which JacORB may swallow. */
  private volatile boolean stopped;

  /** {@code address} is the member's IIOP port. */
  MemberConnector(
      InetSocketAddress address, EventPublisher publisher, Function<Lane, Endpoint> callers) {
    this.address = address;
    this.publisher = publisher;
    this.callers = callers;
    thread.start();
  }

  void stop() {
    stopped = true;
    thread.interrupt();
  }

  void awaitEnd() {
    Waits.join(thread);
  }

  private void run() {
    while (!stopped) {
      try {
        linkUntilBroken();
      } catch (SystemException | UserException | InterruptedException e) {
        // A member that is down is normal, and the engine reports it.
        LOG.debug("No link to {}: {}", address, e.toString());
      }
      if (!stopped) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(RETRY_MILLIS));
      }
    }
  }

  private void linkUntilBroken() throws UserException, InterruptedException {
    long server = askInstance();
    EventPublisher.Link link =
        publisher.link(
            server,
            lane ->
                SequencePushConsumerHelper.unchecked_narrow(
                    locate(lane, ChannelEvents.consumerKey(server))));
    if (link != null) {
      try {
        if (!stopped) {
          link.awaitBreak();
        }
      } finally {
        publisher.unlink(link);
      }
    }
  }

  private long askInstance() {
    Member member = MemberHelper.unchecked_narrow(locate(Lane.ADMIN, ChannelEvents.MEMBER_KEY));
    try {
      return member.instance();
    } finally {
      member._release();
    }
  }

  private org.omg.CORBA.Object locate(Lane lane, String key) {
    return callers.apply(lane).locate(address, key.getBytes(US_ASCII));
  }
}
