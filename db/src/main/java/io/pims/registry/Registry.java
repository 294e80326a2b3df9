package io.pims.registry;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One server's durable record of its clients and their objects. Calls block, and are for one thread
 * at a time. After a failed call the next one connects again by itself.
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

  /** Opens the part of a MySQL or MariaDB database that belongs to the server of this name. */
  public static Registry openShared(String jdbcUrl, String serverName) throws RegistryException {
    return open(SharedDatabase.open(jdbcUrl), serverName);
  }

  private static Registry open(Database database, String serverName) throws RegistryException {
    try {
      database.migrate();
      return new Registry(
          database,
          database.transact(
              sql -> {
                String identity = ServerTable.identify(sql, serverName);
                return new RowOwner(identity, ServerTable.advanceClock(sql, identity, ID_BLOCK));
              }),
          database.transact(sql -> ServerTable.identify(sql, STORE_NAME)));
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
  public List<String> newIds(int count) throws RegistryException {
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
  public List<StoredClient> recover() throws RegistryException {
    return database.transact(sql -> Recovery.claimEarlierRuns(sql, owner));
  }

  /**
   * Applies the changes in order, in one transaction that is durable when this returns. After an
   * exception either all or none took effect, and writing them again is harmless.
   *
   * @return the ids whose update or checkpoint did nothing: they are gone or have another epoch
   */
  public Set<String> write(List<? extends RegistryChange> changes) throws RegistryException {
    return changes.isEmpty()
        ? Set.of()
        : database.transact(sql -> new ChangeWriter(sql, owner).write(changes));
  }

  /** Takes a client from whichever server holds it, with every epoch raised by one. */
  public Optional<StoredClient> claim(String clientKey) throws RegistryException {
    return database.transact(sql -> Recovery.claimClient(sql, owner, clientKey));
  }

  /** The keys of the clients that this run holds. */
  public Set<String> clientKeys() throws RegistryException {
    String query = "SELECT client_key FROM pims_client WHERE server_id = ? AND run = ?";
    return Set.copyOf(
        database.transact(
            sql -> sql.query(query, row -> row.getString(1), owner.identity(), owner.run())));
  }

  @Override
  public void close() {
    database.close();
  }
}
