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
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Turns the changes of one transaction into statements, each of which is safe to repeat. */
final class ChangeWriter {
  private static final String AT_EPOCH = " WHERE id = ? AND epoch = ?";
  private static final String OF_OWN_CLIENT = " WHERE server_id = ? AND client_key = ? AND run = ?";

  private final Sql sql;
  private final RowOwner owner;
  private final Set<String> fenced = new HashSet<>();

  ChangeWriter(Sql sql, RowOwner owner) {
    this.sql = sql;
    this.owner = owner;
  }

  /** Returns the ids whose update or checkpoint matched no row. */
  Set<String> write(List<? extends RegistryChange> changes) throws SQLException {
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
        checkpoint(checkpoint);
      } else {
        removeObjects((RemoveObjects) change);
      }
    }
    return fenced;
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
    sql.update("DELETE FROM pims_object" + OF_OWN_CLIENT, owner.identity(), key, owner.run());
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
    int matched =
        sql.update(
            "UPDATE pims_object SET persistent = ?, profile = ?, situation = ?" + AT_EPOCH,
            object.persistent(),
            encode(object.profile()),
            encode(object.situation()),
            object.id(),
            object.epoch());
    if (matched == 0) {
      fenced.add(object.id());
    }
  }

  private void checkpoint(Checkpoint checkpoint) throws SQLException {
    sql.updateEach(
            "UPDATE pims_object SET situation = ?" + AT_EPOCH,
            checkpoint.entries(),
            entry -> List.of(encode(entry.situation()), entry.id(), entry.epoch()))
        .forEach(entry -> fenced.add(entry.id()));
  }

  private void removeObjects(RemoveObjects remove) throws SQLException {
    sql.updateEach(
        "DELETE FROM pims_object" + AT_EPOCH,
        remove.entries(),
        entry -> List.of(entry.id(), entry.epoch()));
  }
}
