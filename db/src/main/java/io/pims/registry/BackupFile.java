package io.pims.registry;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** One server's clients and objects, apart from any database. Gzip's checksum covers it. */
final class BackupFile {
  private static final byte[] SIGNATURE = "pims registry backup 1\n".getBytes(US_ASCII);

  private BackupFile() {}

  /** The file must be new. It appears whole or not at all, and only its owner can read it. */
  static void write(Path file, List<StoredClient> clients) throws IOException {
    Path folder = file.toAbsolutePath().resolveSibling(".");
    Path partial = Files.createTempFile(folder, "pims-backup", ".partial");
    try {
      try (OutputStream raw = Files.newOutputStream(partial);
          var out = new DataOutputStream(new BufferedOutputStream(new GZIPOutputStream(raw)))) {
        out.write(SIGNATURE);
        out.writeInt(clients.size());
        for (StoredClient client : clients) {
          writeClient(out, client);
        }
      }
      H2File.force(partial);
      Files.move(partial, file);
      H2File.force(folder);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  static List<StoredClient> read(Path file) throws IOException {
    try (InputStream raw = Files.newInputStream(file);
        var in = new DataInputStream(new BufferedInputStream(new GZIPInputStream(raw)))) {
      if (!Arrays.equals(in.readNBytes(SIGNATURE.length), SIGNATURE)) {
        throw new IOException("it is no backup that this release can read");
      }
      var clients = new ArrayList<StoredClient>();
      for (int left = in.readInt(); left > 0; left--) {
        clients.add(readClient(in));
      }
      // Gzip compares its checksum only at the end.
      if (in.read() >= 0) {
        throw new IOException("it goes on after its last client");
      }
      return clients;
    } catch (IllegalArgumentException e) {
      throw new IOException("an object cannot be read: " + e.getMessage());
    }
  }

  private static void writeClient(DataOutputStream out, StoredClient client) throws IOException {
    out.writeUTF(client.key());
    out.writeLong(client.linger().toMillis());
    out.writeInt(client.objects().size());
    for (StoredObject object : client.objects()) {
      out.writeUTF(object.id());
      out.writeLong(object.epoch());
      for (byte[] value :
          List.of(ValueFormat.encode(object.profile()), ValueFormat.encode(object.situation()))) {
        out.writeInt(value.length);
        out.write(value);
      }
      out.writeBoolean(object.persistent());
    }
  }

  private static StoredClient readClient(DataInputStream in) throws IOException {
    String key = in.readUTF();
    Duration linger = Duration.ofMillis(in.readLong());
    var objects = new ArrayList<StoredObject>();
    for (int left = in.readInt(); left > 0; left--) {
      objects.add(
          new StoredObject(
              in.readUTF(),
              in.readLong(),
              ValueFormat.decodeProfile(in.readNBytes(in.readInt())),
              ValueFormat.decodeSituation(in.readNBytes(in.readInt())),
              in.readBoolean()));
    }
    return new StoredClient(key, linger, objects);
  }
}
