package io.pims.registry;

import static org.h2.value.Value.BIGINT;
import static org.h2.value.Value.BOOLEAN;
import static org.h2.value.Value.VARBINARY;
import static org.h2.value.Value.VARCHAR;

import io.pims.registry.H2Pages.Subtree;
import io.pims.registry.RegistryChange.Checkpoint;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.h2.mvstore.DataUtils;
import org.h2.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Reads what is left of a damaged H2 file. The rows of an unreadable page are taken from the commit
 * before the one that wrote it, so they lack only that one's changes. The file's own list of tables
 * may be gone, so a tree's table is known by the types of its columns.
 */
final class Salvage {
  private static final H2Rows CLIENTS = new H2Rows(VARCHAR, VARCHAR, BIGINT, BIGINT);
  private static final H2Rows SEGMENTS = new H2Rows(BIGINT, VARBINARY);
  private static final H2Rows OBJECTS =
      new H2Rows(VARCHAR, BIGINT, VARCHAR, BIGINT, VARCHAR, BOOLEAN, VARBINARY, VARBINARY);

  /** Keys of a tree that are to be read from the commit at this index, or the last one before. */
  private record Search(int commit, long from, long to) {}

  private final H2Pages pages;

  private Salvage(H2Pages pages) {
    this.pages = pages;
  }

  static List<StoredClient> read(Path file) throws IOException {
    try (H2Pages pages = H2Pages.open(file)) {
      return new Salvage(pages).clients();
    }
  }

  private List<StoredClient> clients() throws IOException {
    var lingers = new HashMap<String, Duration>();
    for (Value[] row : readTable(CLIENTS)) {
      lingers.put(row[0].getString(), Duration.ofMillis(row[3].getLong()));
    }
    var logged = new HashMap<String, Checkpoint.Entry>();
    for (Value[] row : readTable(SEGMENTS)) {
      try {
        CheckpointLog.decode(row[1].getBytes()).forEach(entry -> logged.put(entry.id(), entry));
      } catch (SQLException ignored) {
        // The segment's objects keep older situations.
      }
    }
    var rowsById = new TreeMap<String, Value[]>(Recovery.OLDEST_FIRST);
    readTable(OBJECTS).forEach(row -> rowsById.put(row[0].getString(), row));
    var objects = new HashMap<String, List<StoredObject>>();
    for (Value[] row : rowsById.values()) {
      try {
        StoredObject object = object(row, logged.get(row[0].getString()));
        objects.computeIfAbsent(row[4].getString(), key -> new ArrayList<>()).add(object);
      } catch (IllegalArgumentException ignored) {
        // The damage reaches into this row.
      }
    }
    return Recovery.join(lingers, objects);
  }

  private static StoredObject object(Value[] row, Checkpoint.@Nullable Entry logged) {
    long epoch = row[1].getLong();
    return new StoredObject(
        row[0].getString(),
        epoch,
        ValueFormat.decodeProfile(row[6].getBytes()),
        logged != null && logged.epoch() == epoch
            ? logged.situation()
            : ValueFormat.decodeSituation(row[7].getBytes()),
        row[5].getBoolean());
  }

  /** In the order of H2's keys. */
  private Collection<Value[]> readTable(H2Rows table) throws IOException {
    for (int commit = pages.commits().size() - 1; commit >= 0; commit--) {
      Set<String> trees = roots(commit).keySet();
      if (!trees.isEmpty()) {
        var rows = new TreeMap<Long, Value[]>();
        for (String tree : trees) {
          rows.putAll(readTree(tree, commit, table));
        }
        return rows.values();
      }
    }
    return List.of();
  }

  private Map<Long, Value[]> readTree(String tree, int lastCommit, H2Rows table)
      throws IOException {
    var rows = new HashMap<Long, Value[]>();
    var searches = new ArrayDeque<Search>();
    searches.add(new Search(lastCommit, Long.MIN_VALUE, Long.MAX_VALUE));
    while (!searches.isEmpty()) {
      Search search = searches.remove();
      if (search.commit() < 0 || search.from() >= search.to()) {
        continue;
      }
      Map<String, Long> roots = roots(search.commit());
      if (roots.isEmpty()) {
        searches.add(new Search(search.commit() - 1, search.from(), search.to()));
        continue;
      }
      var mismatched = new ArrayList<Subtree>();
      List<Subtree> unreadable =
          pages.readLeaves(
              new Subtree(roots.getOrDefault(tree, 0L), search.from(), search.to()),
              (leaf, count, place) -> {
                if (!table.readLeaf(leaf, count, place, rows)) {
                  mismatched.add(place);
                }
              });
      if (rows.isEmpty() && !mismatched.isEmpty()) {
        // It is another table's tree, or an index.
        break;
      }
      for (Subtree lost : Stream.concat(unreadable.stream(), mismatched.stream()).toList()) {
        searches.add(new Search(commitBefore(lost, search.commit()), lost.from(), lost.to()));
      }
    }
    return rows;
  }

  private int commitBefore(Subtree lost, int reachedFrom) {
    int chunk = DataUtils.getPageChunkId(lost.position());
    int commit = reachedFrom - 1;
    while (commit >= 0 && pages.commits().get(commit).chunk() >= chunk) {
      commit--;
    }
    return commit;
  }

  /** Each tree's root by the tree's name. Empty if the commit's list of them is unreadable. */
  private Map<String, Long> roots(int commit) throws IOException {
    var roots = new HashMap<String, Long>();
    pages.readLeaves(
        new Subtree(pages.commits().get(commit).layoutRoot()),
        (leaf, count, place) -> {
          for (String key : Stream.generate(() -> readText(leaf)).limit(count).toList()) {
            String value = readText(leaf);
            if (key.startsWith("root.")) {
              roots.put(key, Long.parseUnsignedLong(value, 16));
            }
          }
        });
    return roots;
  }

  private static String readText(ByteBuffer in) {
    int length = DataUtils.readVarInt(in);
    return DataUtils.readString(in, Math.min(length, in.remaining()));
  }
}
