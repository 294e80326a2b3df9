package io.pims.registry;

import io.pims.registry.RegistryChange.InsertObjects;
import io.pims.registry.RegistryChange.PutClient;
import io.pims.registry.RegistryChange.RemoveClient;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One server's durable record of its clients and their objects. Calls block, and take turns. After
 * a failed call the next one connects again by itself.
 */
public final class Registry implements AutoCloseable {
  /** Ids reserved by one commit. A restart skips those left over. */
  static final int ID_BLOCK = 4096;

  /**
   * The server name under which the store keeps its own identity. An embedded registry's one server
   * uses it too.
   */
  private static final String STORE_NAME = "";

  private final Database database;
  private final RowOwner owner;
  private final String storeIdentity;

  /** Clients whose removal has failed and will be tried again. No query may bring them back. */
  private final Set<String> removalsToCome = new HashSet<>();

  private long clock;
  private long reservedUntil;

  private Registry(Database database, RowOwner owner, String storeIdentity) {
    this.database = database;
    this.storeIdentity = storeIdentity;
    this.owner = owner;
    this.clock = owner.run();
    this.reservedUntil = clock + ID_BLOCK;
  }

  /** Opens the H2 file in {@code folder}, creating both if need be, and holds it until closed. */
  public static Registry openEmbedded(Path folder) throws RegistryException {
    return open(EmbeddedDatabase.open(folder), STORE_NAME);
  }

  /**
   * Opens the part of a MySQL or MariaDB database that belongs to the server of this name. It is
   * refused, and changes nothing, if a running server has the name.
   */
  public static Registry openShared(String jdbcUrl, String serverName) throws RegistryException {
    return open(SharedDatabase.open(jdbcUrl, serverName), serverName);
  }

  private static Registry open(Database database, String serverName) throws RegistryException {
    try {
      return new Registry(
          database,
          database.transactPatiently(
              sql -> {
                String identity = ServerTable.identify(sql, serverName);
                return new RowOwner(identity, ServerTable.advanceClock(sql, identity, ID_BLOCK));
              }),
          database.transactPatiently(sql -> ServerTable.identify(sql, STORE_NAME)));
    } catch (RegistryException | RuntimeException e) {
      database.close();
      throw e;
    }
  }

  /** Ten letters and digits, drawn at random on the server's first start and kept from then on. */
  public String identity() {
    return owner.identity();
  }

  /**
   * The database's identity: the same for all servers that share it, and different for any other.
   */
  public String storeIdentity() {
    return storeIdentity;
  }

  public boolean isShared() {
    return database instanceof SharedDatabase;
  }

  /** Ids that were never given before: the identity, a dash and the logical clock in base 36. */
  public synchronized List<String> newIds(int count) throws RegistryException {
    if (reservedUntil - clock < count) {
      int block = Math.max(count, ID_BLOCK);
      clock = database.transact(sql -> ServerTable.advanceClock(sql, identity(), block));
      reservedUntil = clock + block;
    }
    var ids = new ArrayList<String>(count);
    for (int i = 0; i < count; i++) {
      ids.add(identity() + "-" + Long.toString(clock++, Character.MAX_RADIX));
    }
    return ids;
  }

  /**
   * Claims what this server's earlier runs left, and returns it with every epoch raised by one. A
   * run that is still alive somewhere can no longer change it. Call this once, before any write.
   */
  public synchronized List<StoredClient> recover() throws RegistryException {
    return database.transactPatiently(
        sql -> {
          database.flushSituations(sql);
          return Recovery.claimEarlierRuns(sql, owner);
        });
  }

  /**
   * Applies the changes in order, in one transaction that is durable when this returns. After an
   * exception either all or none took effect, and writing them again is harmless.
   *
   * @throws RowsLockedException at once, rather than wait for another server
   */
  public synchronized void write(List<? extends RegistryChange> changes) throws RegistryException {
    if (changes.isEmpty()) {
      return;
    }
    List<String> removals =
        changes.stream()
            .filter(RemoveClient.class::isInstance)
            .flatMap(removal -> removal.keys().stream())
            .toList();
    removalsToCome.addAll(removals);
    database.transact(sql -> apply(sql, changes));
    removals.forEach(removalsToCome::remove);
  }

  private Registry apply(Sql sql, List<? extends RegistryChange> changes)
      throws SQLException, RegistryException {
    if (isShared()) {
      RowLocks.lock(sql, owner, changes);
    }
    database.saveSituations(sql, new ChangeWriter(sql, owner).write(changes));
    return this;
  }

  /**
   * Takes a client from whichever server holds it, with every epoch raised by one.
   *
   * @throws RowsLockedException at once, rather than wait for another server
   */
  public Optional<StoredClient> claim(String clientKey) throws RegistryException {
    return claimFrom(null, clientKey);
  }

  /** The same, but only if the named server still holds the client. Null stands for any server. */
  public synchronized Optional<StoredClient> claimFrom(
      @Nullable String serverName, String clientKey) throws RegistryException {
    if (removalsToCome.contains(clientKey)) {
      throw new RowsLockedException(Set.of(clientKey));
    }
    return database.transact(
        sql -> {
          RowLocks.lockClient(sql, clientKey);
          if (serverName != null && !OtherServers.holds(sql, serverName, clientKey)) {
            return Optional.empty();
          }
          database.flushSituations(sql);
          return Recovery.claimClient(sql, owner, clientKey);
        });
  }

  /**
   * By name, for the other servers that hold objects: a value that changes while the server runs.
   */
  public synchronized Map<String, String> signsOfLife() throws RegistryException {
    return database.transact(sql -> OtherServers.signsOfLife(sql, owner));
  }

  /** The keys of up to so many of that server's clients. */
  public synchronized List<String> clientsWithPersistentObjects(String serverName, int most)
      throws RegistryException {
    return database.transact(
        sql -> OtherServers.clientsWithPersistentObjects(sql, serverName, most));
  }

  /** Whether this run holds the client: no other server has claimed it, and it has not ended. */
  public synchronized boolean holds(String clientKey) throws RegistryException {
    String query = "SELECT 1 FROM pims_client WHERE client_key = ? AND server_id = ? AND run = ?";
    return !database
        .transact(
            sql -> sql.query(query, row -> row.getInt(1), clientKey, owner.identity(), owner.run()))
        .isEmpty();
  }

  /** The keys of the clients that this run holds. */
  public synchronized Set<String> clientKeys() throws RegistryException {
    String query = "SELECT client_key FROM pims_client WHERE server_id = ? AND run = ?";
    var keys =
        new HashSet<>(database.transact(sql -> sql.texts(query, owner.identity(), owner.run())));
    keys.removeAll(removalsToCome);
    return keys;
  }

  /**
   * Call this each second. It keeps the server's name in a shared registry, and throws while the
   * registry cannot be written.
   *
   * @throws NameLostException if another server has taken over, which takes 10 s of silence
   */
  public synchronized void heartbeat() throws RegistryException {
    database.heartbeat();
  }

  /**
   * Fills an empty registry, wholly or not at all. The server keeps its own identity and clock, so
   * it repeats no id that was given out after the snapshot.
   */
  public synchronized void restore(RegistrySnapshot snapshot) throws RegistryException {
    var changes = new ArrayList<RegistryChange>();
    for (StoredClient client : snapshot.clients()) {
      changes.add(new PutClient(client.key(), client.linger()));
      changes.add(new InsertObjects(client.key(), client.objects()));
    }
    List<String> keys = snapshot.clients().stream().map(StoredClient::key).toList();
    String query = "SELECT client_key FROM pims_client WHERE ";
    database.transact(
        sql -> {
          if (!sql.texts(query + "server_id = ? LIMIT 1", identity()).isEmpty()) {
            throw new RegistryException("the registry is not empty; restore into a new one");
          } else if (!sql.textsAmong(query + "client_key IN ", keys, "").isEmpty()) {
            throw new RegistryException("another server of the registry holds the same clients");
          }
          return apply(sql, changes);
        });
  }

  @Override
  public synchronized void close() {
    database.close();
  }
}
