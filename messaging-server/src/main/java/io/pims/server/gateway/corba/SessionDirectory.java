package io.pims.server.gateway.corba;

import io.pims.idl.SessionHelper;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jacorb.orb.CDRInputStream;
import org.omg.CORBA.OBJECT_NOT_EXIST;
import org.omg.CORBA.portable.InputStream;
import org.omg.CORBA.portable.InvokeHandler;
import org.omg.CORBA.portable.OutputStream;
import org.omg.CORBA.portable.ResponseHandler;
import org.omg.PortableServer.POA;
import org.omg.PortableServer.Servant;

/** The servant of every session. A session's object id is its secret. */
final class SessionDirectory extends Servant implements InvokeHandler {
  private static final int ID_BYTES = 16;

  /** How long a client that polls has to learn why its session ended. */
  private static final long KEEP_CLOSED_NANOS = TimeUnit.SECONDS.toNanos(30);

  private static final long TIDY_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final SecureRandom random = new SecureRandom();
  private final Map<ByteBuffer, Mailbox> mailboxes = new ConcurrentHashMap<>();
  private final CallValidator validator;
  private long tidiedAtNanos = System.nanoTime();

  SessionDirectory(CallValidator validator) {
    this.validator = validator;
  }

  /** Returns the new object id. */
  byte[] add(Mailbox mailbox) {
    byte[] id = new byte[ID_BYTES];
    random.nextBytes(id);
    mailboxes.put(ByteBuffer.wrap(id), mailbox);
    return id;
  }

  void remove(byte[] id) {
    mailboxes.remove(ByteBuffer.wrap(id));
  }

  /** For one thread at a time. */
  void forgetClosed() {
    long now = System.nanoTime();
    if (now - tidiedAtNanos >= TIDY_NANOS) {
      tidiedAtNanos = now;
      mailboxes.values().removeIf(mailbox -> mailbox.hasBeenClosedFor(KEEP_CLOSED_NANOS, now));
    }
  }

  void closeAll() {
    mailboxes.values().forEach(Mailbox::close);
  }

  @Override
  public String[] _all_interfaces(POA adapter, byte[] id) {
    return new String[] {SessionHelper.id()};
  }

  @Override
  public boolean _non_existent() {
    return !mailboxes.containsKey(ByteBuffer.wrap(_object_id()));
  }

  @Override
  public OutputStream _invoke(String operation, InputStream in, ResponseHandler reply) {
    byte[] id = _object_id();
    Mailbox mailbox = mailboxes.get(ByteBuffer.wrap(id));
    if (mailbox == null) {
      throw new OBJECT_NOT_EXIST("no such session");
    }
    return new SessionCall(mailbox, validator, ((CDRInputStream) in).available())
        ._invoke(operation, in, reply);
  }
}
