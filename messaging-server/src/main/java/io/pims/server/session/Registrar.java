package io.pims.server.session;

import io.pims.registry.RegistryChange;
import io.pims.registry.StoredObject;
import io.pims.server.registry.Transaction;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.Excerpt;
import io.pims.wire.GivenFields;
import io.pims.wire.Limit;
import io.pims.wire.Motion;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The registration service: register, change and deregister. Each is written to the registry first
 * and takes effect only then, so what a client is told always survives a crash.
 */
final class Registrar {
  private static final long FIRST_EPOCH = 1;

  private final Shared shared;
  private final Sessions sessions;

  Registrar(Shared shared, Sessions sessions) {
    this.shared = shared;
    this.sessions = sessions;
  }

  static String notYours(String field, String id) {
    return field + " is not an object of this client, got " + Excerpt.quoted(id);
  }

  void register(Client client, Session session, Command.Register register) {
    String objection = shared.allowances.objectionToAdding(session, register.objects());
    if (objection != null) {
      client.refuse(register.req(), ErrorCode.LIMIT, objection);
      return;
    }
    int count = register.objects().size();
    long most = shared.limits.get(Limit.OBJECTS);
    if (shared.objects + count > most) {
      shared.meters.limitHit(Limit.OBJECTS);
      String message = "objects must not take this server past %d, got %d on top of %d";
      client.refuse(
          register.req(), ErrorCode.LIMIT, message.formatted(most, count, shared.objects));
      return;
    }
    shared.objects += count;
    session.objectsToCome = count;
    session.stored = true;
    new Registration(client, session, register).begin(Client.Wait.REQUESTS_ONLY);
  }

  void change(Client client, Session session, Command.Change change) {
    OwnedObject object = session.objects.get(change.id());
    if (object == null) {
      client.refuse(change.req(), ErrorCode.UNKNOWN_OBJECT, notYours("id", change.id()));
      return;
    }
    Alteration alteration = new Alteration(client, session, change, object);
    // The validator can't count the kinds that a change leaves in place.
    Set<String> kinds = new HashSet<>(alteration.after.profile().emits().keySet());
    kinds.addAll(alteration.after.profile().senses().keySet());
    long most = shared.limits.get(Limit.KINDS);
    String objection = session.grant.bounds().objectionTo(alteration.after.profile());
    if (objection != null) {
      client.refuse(change.req(), ErrorCode.LIMIT, "the changed object " + objection);
    } else if (kinds.size() > most) {
      shared.meters.limitHit(Limit.KINDS);
      String message = "emits and senses must name at most %d kinds, got %d";
      client.refuse(change.req(), ErrorCode.LIMIT, message.formatted(most, kinds.size()));
    } else {
      alteration.begin(Client.Wait.EVERYTHING);
    }
  }

  void deregister(Client client, Session session, Command.Deregister deregister) {
    List<OwnedObject> objects = new ArrayList<>();
    for (String id : deregister.ids()) {
      OwnedObject object = session.objects.get(id);
      if (object == null) {
        String field = "ids[" + objects.size() + "]";
        client.refuse(deregister.req(), ErrorCode.UNKNOWN_OBJECT, notYours(field, id));
        return;
      }
      objects.add(object);
    }
    new Removal(client, session, deregister, objects).begin(Client.Wait.EVERYTHING);
  }

  private abstract class Request implements Transaction {
    final Session session;
    final @Nullable BigInteger req;
    private final Client client;

    Request(Client client, Session session, Command command) {
      this.client = client;
      this.session = session;
      req = command.req();
    }

    /** Makes the change in the engine, and gives the answer. */
    abstract Delivery apply();

    final void begin(Client.Wait wait) {
      client.wait = wait;
      session.writing = true;
      shared.registry.submit(this);
    }

    @Override
    public final void committed() {
      client.answer(apply());
      finish();
    }

    @Override
    public final void failed() {
      client.refuseAsUnavailable(req);
      finish();
    }

    private void finish() {
      shared.objects -= idsNeeded();
      session.objectsToCome = 0;
      sessions.written(session);
      client.goOn();
    }
  }

  private final class Registration extends Request {
    private final List<GivenFields> specs;
    private final RegistryChange putClient;
    private List<StoredObject> objects = List.of();

    Registration(Client client, Session session, Command.Register register) {
      super(client, session, register);
      specs = register.objects();
      putClient = new RegistryChange.PutClient(session.key, session.linger);
    }

    @Override
    public int idsNeeded() {
      return specs.size();
    }

    @Override
    public List<RegistryChange> changes(List<String> newIds) {
      objects =
          IntStream.range(0, specs.size())
              .mapToObj(i -> Translation.stored(newIds.get(i), FIRST_EPOCH, specs.get(i)))
              .toList();
      return List.of(putClient, new RegistryChange.InsertObjects(session.key, objects));
    }

    @Override
    public List<RegistryChange> undo() {
      return List.of(removal(objects));
    }

    @Override
    Delivery apply() {
      objects.forEach(session::add);
      return new Delivery.Registered(req, objects.stream().map(StoredObject::id).toList());
    }
  }

  private final class Alteration extends Request {
    private final OwnedObject object;
    private final Motion motion;
    private final StoredObject before;
    private final StoredObject after;

    Alteration(Client client, Session session, Command.Change change, OwnedObject object) {
      super(client, session, change);
      this.object = object;
      motion = Motion.of(change.id(), change.fields(), true);
      before = object.stored();
      after = Translation.changed(before, change.fields());
    }

    @Override
    public List<RegistryChange> changes(List<String> newIds) {
      return List.of(new RegistryChange.UpdateObject(after));
    }

    @Override
    public List<RegistryChange> undo() {
      return List.of(new RegistryChange.UpdateObject(before));
    }

    @Override
    Delivery apply() {
      if (!session.objects.containsKey(after.id())) {
        return new Delivery.Error(req, ErrorCode.UNKNOWN_OBJECT, notYours("id", after.id()));
      }
      shared.engine.change(object.body, after.profile());
      session.move(object, motion);
      object.persistent = after.persistent();
      return new Delivery.Ok(req);
    }
  }

  private final class Removal extends Request {
    private final List<OwnedObject> objects;
    private final List<StoredObject> before;

    Removal(Client client, Session session, Command.Deregister command, List<OwnedObject> objects) {
      super(client, session, command);
      this.objects = objects;
      before = objects.stream().map(OwnedObject::stored).toList();
    }

    @Override
    public List<RegistryChange> changes(List<String> newIds) {
      return List.of(removal(before));
    }

    @Override
    public List<RegistryChange> undo() {
      return List.of(new RegistryChange.InsertObjects(session.key, before));
    }

    @Override
    Delivery apply() {
      objects.forEach(session::remove);
      return new Delivery.Ok(req);
    }
  }

  private static RegistryChange removal(List<StoredObject> objects) {
    return new RegistryChange.RemoveObjects(
        objects.stream()
            .map(object -> new RegistryChange.RemoveObjects.Entry(object.id(), object.epoch()))
            .toList());
  }
}
