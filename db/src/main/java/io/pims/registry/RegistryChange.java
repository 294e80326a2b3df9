package io.pims.registry;

import io.pims.model.Situation;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * One step of a {@link Registry#write}. A step that names an epoch does nothing unless the object
 * is stored with that epoch, and one that puts or removes a client does nothing once a later {@link
 * Registry#recover} or a {@link Registry#claim} has claimed that client.
 */
public sealed interface RegistryChange {
  /** About how many rows it writes. */
  default int rows() {
    if (this instanceof InsertObjects insert) {
      return insert.objects().size();
    } else if (this instanceof Checkpoint checkpoint) {
      return checkpoint.entries().size();
    }
    return this instanceof RemoveObjects remove ? remove.entries().size() : 1;
  }

  /** The client keys and object ids that it names. Changes that share none may be reordered. */
  default List<String> keys() {
    if (this instanceof PutClient put) {
      return List.of(put.key());
    } else if (this instanceof RemoveClient remove) {
      return List.of(remove.key());
    } else if (this instanceof InsertObjects insert) {
      Stream<String> ids = insert.objects().stream().map(StoredObject::id);
      return Stream.concat(Stream.of(insert.clientKey()), ids).toList();
    } else if (this instanceof UpdateObject update) {
      return List.of(update.object().id());
    } else if (this instanceof Checkpoint checkpoint) {
      return checkpoint.entries().stream().map(Checkpoint.Entry::id).toList();
    }
    return ((RemoveObjects) this).entries().stream().map(RemoveObjects.Entry::id).toList();
  }

  /** Adds a client, or sets its linger. See {@link StoredClient} for the key. */
  record PutClient(String key, Duration linger) implements RegistryChange {}

  /** Removes a client with all the objects that it still has, persistent ones too. */
  record RemoveClient(String key) implements RegistryChange {}

  /** Adds objects to a client. An id that is already stored is left as it is. */
  record InsertObjects(String clientKey, List<StoredObject> objects) implements RegistryChange {
    public InsertObjects {
      objects = List.copyOf(objects);
    }
  }

  /** Replaces an object's profile, situation and persistence. */
  record UpdateObject(StoredObject object) implements RegistryChange {}

  /** Replaces the situations of objects. */
  record Checkpoint(List<Checkpoint.Entry> entries) implements RegistryChange {
    public Checkpoint {
      entries = List.copyOf(entries);
    }

    /** The latest situation of one object. */
    public record Entry(String id, long epoch, Situation situation) {}
  }

  /** Removes objects. */
  record RemoveObjects(List<RemoveObjects.Entry> entries) implements RegistryChange {
    public RemoveObjects {
      entries = List.copyOf(entries);
    }

    /** One object to remove. */
    public record Entry(String id, long epoch) {}
  }
}
