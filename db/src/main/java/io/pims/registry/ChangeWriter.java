package io.pims.registry;

import static io.pims.registry.ValueFormat.encode;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.pims.registry.RegistryChange.Checkpoint;
import io.pims.registry.RegistryChange.InsertObjects;
import io.pims.registry.RegistryChange.PutClient;
import io.pims.registry.RegistryChange.RemoveClient;
import io.pims.registry.RegistryChange.RemoveObjects;
import io.pims.registry.RegistryChange.UpdateObject;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Turns the changes of one transaction into statements, each of which is safe to repeat. */
final class ChangeWriter {
  private static final String AT_EPOCH = " WHERE id = ? AND epoch = ?";
  private static final String OF_OWN_CLIENT = " WHERE server_id = ? AND client_key = ? AND run = ?";

  private final Sql sql;
  private final RowOwner owner;
  private final List<Checkpoint.Entry> situations = new ArrayList<>();

  ChangeWriter(Sql sql, RowOwner owner) {
    this.sql = sql;
    this.owner = owner;
  }

  /** Returns the new situations in order, for {@link Database#saveSituations}. */
  List<Checkpoint.Entry> write(List<? extends RegistryChange> changes) throws SQLException {
    for (RegistryChange change : changes) {
      if (change instanceof PutClient put) {
        putClient(put);
      } else if (change instanceof RemoveClient remove) {
        removeClient(remove.key());
      } else if (change instanceof InsertObjects insert) {
        insertObjects(insert);
      } else if (change instanceof UpdateObject update) {
        updateObject(update.object());
      } else if (change instanceof Checkpoint checkpoint) {
        situations.addAll(checkpoint.entries());
      } else {
        removeObjects((RemoveObjects) change);
      }
    }
    return situations;
  }

  private void putClient(PutClient client) throws SQLException {
    long lingerMs = MILLISECONDS.convert(client.linger());
    String update = "UPDATE pims_client SET linger_ms = ?" + OF_OWN_CLIENT;
    if (sql.update(update, lingerMs, owner.identity(), client.key(), owner.run()) == 0) {
      sql.update(
          "INSERT INTO pims_client (client_key, server_id, run, linger_ms) VALUES (?, ?, ?, ?)"
              + " ON DUPLICATE KEY UPDATE run = run",
          client.key(),
          owner.identity(),
          owner.run(),
          lingerMs);
    }
  }

  private void removeClient(String key) throws SQLException {
    // By id, since MySQL may scan the table otherwise, and wait for other clients' rows.
    sql.updateEach(
        "DELETE FROM pims_object WHERE id = ?",
        sql.texts("SELECT id FROM pims_object" + OF_OWN_CLIENT, owner.identity(), key, owner.run()),
        List::of);
    sql.update("DELETE FROM pims_client" + OF_OWN_CLIENT, owner.identity(), key, owner.run());
  }

  private void insertObjects(InsertObjects insert) throws SQLException {
    sql.updateEach(
        "INSERT INTO pims_object"
            + " (id, epoch, server_id, run, client_key, persistent, profile, situation)"
            + " VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON DUPLICATE KEY UPDATE epoch = epoch",
        insert.objects(),
        object ->
            List.of(
                object.id(),
                object.epoch(),
                owner.identity(),
                owner.run(),
                insert.clientKey(),
                object.persistent(),
                encode(object.profile()),
                encode(object.situation())));
  }

  private void updateObject(StoredObject object) throws SQLException {
    sql.update(
        "UPDATE pims_object SET persistent = ?, profile = ?" + AT_EPOCH,
        object.persistent(),
        encode(object.profile()),
        object.id(),
        object.epoch());
    situations.add(new Checkpoint.Entry(object.id(), object.epoch(), object.situation()));
  }

  private void removeObjects(RemoveObjects remove) throws SQLException {
    sql.updateEach(
        "DELETE FROM pims_object" + AT_EPOCH,
        remove.entries(),
        entry -> List.of(entry.id(), entry.epoch()));
  }
}
