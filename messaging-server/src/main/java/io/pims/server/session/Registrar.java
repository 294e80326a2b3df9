package io.pims.server.session;

import io.pims.registry.RegistryChange;
import io.pims.registry.StoredObject;
import io.pims.server.registry.RegistryWriter;
import io.pims.wire.Command;
import io.pims.wire.Delivery;
import io.pims.wire.ErrorCode;
import io.pims.wire.Limit;
import io.pims.wire.Limits;
import io.pims.wire.Motion;
import io.pims.wire.Refusal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The registration service: register, change and deregister. */
final class Registrar {
  private static final long FIRST_EPOCH = 1;

  private final RegistryWriter registry;
  private final Limits limits;
  private final TokenQuotas quotas;
  private final Capacity capacity;
  private final Barriers barriers;
  private final SessionTransfers transfers;

  Registrar(
      RegistryWriter registry,
      Limits limits,
      TokenQuotas quotas,
      Capacity capacity,
      Barriers barriers,
      SessionTransfers transfers) {
    this.transfers = transfers;
    this.registry = registry;
    this.limits = limits;
    this.quotas = quotas;
    this.capacity = capacity;
    this.barriers = barriers;
  }

  void register(Client client, Session session, Command.Register register) throws Refusal {
    List<StoredObject> objects =
        register.objects().stream()
            .map(fields -> FieldTranslation.stored("", FIRST_EPOCH, fields))
            .toList();
    String objection = quotas.objectionToAdding(session, objects);
    if (objection != null) {
      throw new Refusal(ErrorCode.LIMIT, objection);
    }
    Capacity.Reservation reservation = capacity.reserveNew(objects);
    session.objectsToCome = objects.size();
    session.isStored = true;
    new Registration(client, session, register.req(), objects)
        .submit(registry, Client.Wait.REQUESTS_ONLY, () -> capacity.release(reservation));
  }

  void change(Client client, Session session, Command.Change change) throws Refusal {
    OwnedObject object = session.objects.require("id", change.id());
    StoredObject before = session.objects.stored(object);
    StoredObject after = FieldTranslation.changed(before, change.fields());
    String objection = session.grant.bounds().objectionTo(after.profile());
    if (objection != null) {
      throw new Refusal(ErrorCode.LIMIT, "the changed object " + objection);
    }
    // The validator can't count the kinds that a change leaves in place.
    Set<String> kinds = new HashSet<>(after.profile().emits().keySet());
    kinds.addAll(after.profile().senses().keySet());
    if (kinds.size() > limits.get(Limit.KINDS)) {
      String message = "emits and senses must name at most %d kinds, got %d";
      throw capacity.refusal(Limit.KINDS, message.formatted(limits.get(Limit.KINDS), kinds.size()));
    }
    Capacity.Reservation reservation = capacity.reserveChange(object, before, after);
    new Alteration(client, session, change, before, after)
        .submit(registry, Client.Wait.EVERYTHING, () -> capacity.release(reservation));
  }

  void deregister(Client client, Session session, Command.Deregister deregister) throws Refusal {
    List<OwnedObject> objects = new ArrayList<>();
    for (String id : deregister.ids()) {
      objects.add(session.objects.require("ids[" + objects.size() + "]", id));
    }
    new Removal(client, session, deregister.req(), objects)
        .submit(registry, Client.Wait.EVERYTHING, () -> {});
  }

  private static RegistryChange removal(List<StoredObject> objects) {
    return new RegistryChange.RemoveObjects(
        objects.stream()
            .map(object -> new RegistryChange.RemoveObjects.Entry(object.id(), object.epoch()))
            .toList());
  }

  private final class Registration extends RegistryRequest {
    private final RegistryChange putClient;
    private List<StoredObject> objects;

    Registration(
        Client client, Session session, @Nullable BigInteger req, List<StoredObject> withoutIds) {
      super(client, session, req, transfers);
      objects = withoutIds;
      putClient = new RegistryChange.PutClient(session.key, session.linger);
    }

    @Override
    public int idsNeeded() {
      return objects.size();
    }

    @Override
    public List<RegistryChange> changes(List<String> newIds) {
      Iterator<String> ids = newIds.iterator();
      objects =
          objects.stream()
              .map(
                  each ->
                      new StoredObject(
                          ids.next(),
                          each.epoch(),
                          each.profile(),
                          each.situation(),
                          each.persistent()))
              .toList();
      return List.of(putClient, new RegistryChange.InsertObjects(session.key, objects));
    }

    @Override
    public List<RegistryChange> undo() {
      return List.of(removal(objects));
    }

    /** The next request waits for a tick, so that it is priced with these objects' pairs. */
    @Override
    void apply() {
      objects.forEach(session.objects::add);
      client.answer(new Delivery.Registered(req, objects.stream().map(StoredObject::id).toList()));
      barriers.afterTick(client::stopWaiting);
    }
  }

  private final class Alteration extends RegistryRequest {
    private final Motion motion;
    private final StoredObject before;
    private final StoredObject after;

    Alteration(
        Client client,
        Session session,
        Command.Change change,
        StoredObject before,
        StoredObject after) {
      super(client, session, change.req(), transfers);
      motion = Motion.of(change.id(), change.fields(), true);
      this.before = before;
      this.after = after;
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
    void apply() {
      try {
        OwnedObject object = session.objects.require("id", after.id());
        session.objects.change(object, after.profile());
        session.objects.move(object, motion);
        object.persistent = after.persistent();
        client.answer(new Delivery.Ok(req));
      } catch (Refusal takenMeanwhile) {
        client.answer(takenMeanwhile.toError(req));
      }
      client.stopWaiting();
    }
  }

  private final class Removal extends RegistryRequest {
    private final List<OwnedObject> objects;
    private final List<StoredObject> before;

    Removal(Client client, Session session, @Nullable BigInteger req, List<OwnedObject> objects) {
      super(client, session, req, transfers);
      this.objects = objects;
      before = objects.stream().map(session.objects::stored).toList();
    }

    @Override
    public List<RegistryChange> changes(List<String> newIds) {
      return List.of(removal(before));
    }

    @Override
    public List<RegistryChange> undo() {
      return List.of(new RegistryChange.InsertObjects(session.key, before));
    }

    /** The answer follows the objects' own leaves, which the next tick makes. */
    @Override
    void apply() {
      objects.forEach(session.objects::remove);
      barriers.afterTick(
          () -> {
            client.answer(new Delivery.Ok(req));
            client.stopWaiting();
          });
    }
  }
}
