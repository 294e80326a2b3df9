package io.pims.server.channel.corba;

import io.pims.server.access.ClusterSecret;
import io.pims.server.channel.Receiver;
import java.util.LinkedHashMap;
import java.util.Map;
import org.omg.CORBA.BAD_OPERATION;
import org.omg.CORBA.portable.InputStream;
import org.omg.CORBA.portable.InvokeHandler;
import org.omg.CORBA.portable.OutputStream;
import org.omg.CORBA.portable.ResponseHandler;
import org.omg.CosNotifyComm.SequencePushConsumerHelper;
import org.omg.PortableServer.POA;
import org.omg.PortableServer.Servant;

/**
 * The {@code SequencePushConsumer} to which every other server pushes. For one thread at a time.
 */
final class EventConsumer extends Servant implements InvokeHandler {
  private static final int MOST_STREAMS = 4096;

  private final Receiver receiver;
  private final ClusterSecret secret;

  /**
   * The last event number of each stream. A push that timed out may still arrive after later ones.
   */
  private final Map<String, Long> lastNumbers = new LinkedHashMap<>(16, 0.75f, true);

  EventConsumer(Receiver receiver, ClusterSecret secret) {
    this.secret = secret;
    this.receiver = receiver;
  }

  @Override
  public String[] _all_interfaces(POA adapter, byte[] id) {
    return new String[] {SequencePushConsumerHelper.id()};
  }

  @Override
  public OutputStream _invoke(String operation, InputStream in, ResponseHandler reply) {
    if (!operation.equals("push_structured_events")) {
      throw new BAD_OPERATION(operation);
    }
    for (long left = Integer.toUnsignedLong(in.read_ulong()); left > 0; left--) {
      take(ChannelEvents.read(in, secret));
    }
    return reply.createReply();
  }

  private void take(ChannelEvents.ReceivedEvent event) {
    if (event.number() > lastNumbers.getOrDefault(event.stream(), 0L)) {
      lastNumbers.put(event.stream(), event.number());
      if (lastNumbers.size() > MOST_STREAMS) {
        lastNumbers.remove(lastNumbers.keySet().iterator().next());
      }
      receiver.receive(event.message());
    }
  }
}
