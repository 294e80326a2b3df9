package io.pims.server.gateway.corba;

import io.pims.idl.Batch;
import io.pims.idl.Closed;
import io.pims.idl.IdsHolder;
import io.pims.idl.NewObject;
import io.pims.idl.Pum;
import io.pims.idl.Refused;
import io.pims.idl.Reliability;
import io.pims.idl.SessionPOA;
import io.pims.idl.Traits;
import io.pims.idl.Vector;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.Verdict;
import io.pims.wire.corba.IdlCommands;
import io.pims.wire.corba.IdlDeliveries;
import java.util.List;

/** One call on a client's session: each operation is one command. */
final class SessionCall extends SessionPOA {
  private final Mailbox mailbox;
  private final CallValidator validator;
  private final int size;

  /** {@code size} is that of the arguments on the wire. */
  SessionCall(Mailbox mailbox, CallValidator validator, int size) {
    this.mailbox = mailbox;
    this.validator = validator;
    this.size = size;
  }

  @Override
  public Batch register_objects(NewObject[] objects, IdsHolder ids) throws Refused, Closed {
    Mailbox.Answer answer = ask(req -> IdlCommands.register(req, objects));
    ids.value = ((Delivery.Registered) answer.answer()).ids().toArray(String[]::new);
    return answer.before().toIdl();
  }

  @Override
  public Batch move(Pum[] moves) throws Closed {
    return tell(req -> IdlCommands.move(req, moves));
  }

  @Override
  public Batch change(String id, Vector[] pos, Traits with) throws Refused, Closed {
    return ask(req -> IdlCommands.change(req, id, pos, with)).before().toIdl();
  }

  @Override
  public Batch deregister_objects(String[] ids) throws Refused, Closed {
    return ask(req -> new Command.Deregister(req, List.of(ids))).before().toIdl();
  }

  @Override
  public Batch send_event(String sender, byte[] kind, byte[] data, Reliability qos) throws Closed {
    return tell(req -> IdlCommands.send(req, sender, kind, data, qos));
  }

  @Override
  public Batch poll() throws Closed {
    return mailbox.collect().toIdl();
  }

  @Override
  public Batch sync() throws Closed {
    return mailbox
        .ask(Verdict.accepted(new Command.Sync(mailbox.nextRequest())), size)
        .before()
        .toIdl();
  }

  @Override
  public Batch follow(String id) throws Refused, Closed {
    return ask(req -> new Command.Follow(req, id.isEmpty() ? null : id)).before().toIdl();
  }

  @Override
  public Batch handover() throws Refused, Closed {
    return ask(Command.Handover::new).before().toIdl();
  }

  @Override
  public void bye() {
    try {
      mailbox.submit(Verdict.accepted(new Command.Bye(null)), size);
      mailbox.awaitClosed();
    } catch (Closed expected) {
      // The session had ended already.
    }
  }

  @Override
  public void disconnect() {
    mailbox.hangUp();
    mailbox.awaitClosed();
  }

  /** Waits for the command's answer, and throws it if it is an error. */
  Mailbox.Answer ask(CallValidator.Decoder command) throws Refused, Closed {
    Mailbox.Answer answer =
        mailbox.ask(validator.validate(mailbox.nextRequest(), size, command), size);
    if (answer.answer() instanceof Delivery.Error error) {
      throw new Refused(IdlDeliveries.fault(error));
    }
    return answer;
  }

  private Batch tell(CallValidator.Decoder command) throws Closed {
    mailbox.submit(validator.validate(Mailbox.UNANSWERED, size, command), size);
    return poll();
  }
}
