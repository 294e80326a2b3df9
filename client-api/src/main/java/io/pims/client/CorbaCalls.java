package io.pims.client;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.pims.idl.Closed;
import io.pims.idl.Hello;
import io.pims.idl.HelloHelper;
import io.pims.idl.IdsHelper;
import io.pims.idl.IdsHolder;
import io.pims.idl.NewObjectsHelper;
import io.pims.idl.Pum;
import io.pims.idl.PumsHelper;
import io.pims.idl.Refused;
import io.pims.idl.Service;
import io.pims.idl.ServiceHelper;
import io.pims.idl.Session;
import io.pims.idl.TraitsHelper;
import io.pims.idl.Welcome;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.Field;
import io.pims.wire.corba.IdlCommands;
import io.pims.wire.corba.IdlValues;
import java.math.BigInteger;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Consumer;
import org.jacorb.orb.CDROutputStream;
import org.jspecify.annotations.Nullable;
import org.omg.CORBA.OBJECT_NOT_EXIST;
import org.omg.CORBA.portable.OutputStream;

/** Turns each command into a call of {@code pims.idl}, and its reply into deliveries. */
final class CorbaCalls {
  /** A call whose arguments are ready. One runs at a time. */
  @FunctionalInterface
  interface Call {
    void make() throws Refused, Closed;
  }

  /** Allows for padding, and for the short arguments that are not measured. */
  private static final int SLACK_BYTES = 128;

  private final SharedOrb.Lease lease;
  private final InetSocketAddress server;
  private final CorbaReceiver receiver;
  private final int mostBytes;
  private volatile @Nullable Session session;

  CorbaCalls(
      SharedOrb.Lease lease, InetSocketAddress server, CorbaReceiver receiver, int mostBytes) {
    this.lease = lease;
    this.server = server;
    this.receiver = receiver;
    this.mostBytes = mostBytes;
  }

  /** Null if the command is too large for one call. */
  @Nullable Call prepare(Command command) {
    BigInteger req = command.req();
    if (command instanceof Command.Move move) {
      Pum[] pums = IdlCommands.pums(move);
      return ifItFits(out -> PumsHelper.write(out, pums), () -> receiver.add(session().move(pums)));
    } else if (command instanceof Command.Register register) {
      var objects = IdlCommands.objects(register);
      IdsHolder ids = new IdsHolder();
      return ifItFits(
          out -> NewObjectsHelper.write(out, objects),
          () ->
              receiver.add(
                  session().register_objects(objects, ids),
                  new Delivery.Registered(req, List.of(ids.value))));
    } else if (command instanceof Command.Change change) {
      var with = IdlCommands.traits(change);
      return ifItFits(
          out -> TraitsHelper.write(out, with),
          () ->
              receiver.add(
                  session()
                      .change(
                          change.id(), IdlValues.optional(change.fields().get(Field.POS)), with),
                  new Delivery.Ok(req)));
    } else if (command instanceof Command.Deregister deregister) {
      String[] ids = deregister.ids().toArray(String[]::new);
      return ifItFits(
          out -> IdsHelper.write(out, ids),
          () -> receiver.add(session().deregister_objects(ids), new Delivery.Ok(req)));
    } else if (command instanceof Command.Send send) {
      return prepareEvent(send);
    } else if (command instanceof Command.Sync) {
      return () -> receiver.add(session().sync(), new Delivery.Ok(req));
    } else if (command instanceof Command.Ping) {
      return () -> receiver.add(session().poll(), new Delivery.Ok(req));
    } else if (command instanceof Command.Follow follow) {
      return () ->
          receiver.add(session().follow(requireNonNullElse(follow.id(), "")), new Delivery.Ok(req));
    } else if (command instanceof Command.Handover) {
      return () -> receiver.add(session().handover(), new Delivery.Ok(req));
    } else if (command instanceof Command.Hello hello) {
      Hello greeting = IdlCommands.greeting(hello);
      return ifItFits(out -> HelloHelper.write(out, greeting), () -> connect(greeting));
    } else if (command instanceof Command.Bye) {
      return () -> {
        session().bye();
        receiver.end(null);
      };
    }
    throw new AssertionError("no call for " + command);
  }

  /** Throws if the session is gone. Unlike a poll, the check is no sign of life to the server. */
  void checkSession() {
    if (session != null && session()._non_existent()) {
      throw new OBJECT_NOT_EXIST();
    }
  }

  void poll() throws Closed {
    if (session != null) {
      receiver.add(session().poll());
    }
  }

  void disconnect() {
    if (session != null) {
      session().disconnect();
    }
  }

  void release() {
    if (session != null) {
      session()._release();
    }
  }

  private @Nullable Call prepareEvent(Command.Send send) {
    byte[] kind = IdlValues.text(send.kind());
    byte[] data = send.data().toBytes();
    return fits(kind.length + data.length)
        ? () ->
            receiver.add(
                session().send_event(send.from(), kind, data, IdlCommands.reliability(send.qos())))
        : null;
  }

  private void connect(Hello greeting) throws Refused {
    Service service =
        ServiceHelper.unchecked_narrow(lease.endpoint().locate(server, "Pims".getBytes(US_ASCII)));
    try {
      Welcome welcome = service.connect(greeting, lease.callback());
      session = welcome.client;
      receiver.welcome(
          new Delivery.Welcome(
              null,
              greeting.protocol,
              IdlValues.text(welcome.server),
              welcome.resume,
              List.of(welcome.objects)));
    } finally {
      service._release();
    }
  }

  private @Nullable Call ifItFits(Consumer<OutputStream> arguments, Call call) {
    try (CDROutputStream out = new CDROutputStream(lease.endpoint().orb())) {
      arguments.accept(out);
      return fits(out.size()) ? call : null;
    }
  }

  private boolean fits(int argumentBytes) {
    return argumentBytes <= mostBytes - SLACK_BYTES;
  }

  private Session session() {
    return requireNonNull(session);
  }
}
