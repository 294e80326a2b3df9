package io.pims.registry;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * The length and checksum of the H2 file as of its last acknowledged commit, kept in a file beside
 * it. The H2 file only grows, so a difference within that length is damage, and whatever follows is
 * a write that nobody was told of. H2 itself cannot tell these apart: it goes back to the last
 * commit that it can read.
 */
final class FileChecksum {
  static final String FILE_NAME = "registry.checksum";

  /** The length while the H2 file is being replaced, or if no checksum was ever kept of it. */
  private static final long UNKNOWN = -1;

  private static final int RECORD_BYTES = Long.BYTES + 2 * Integer.BYTES;

  private final Path folder;
  private final CRC32C crc = new CRC32C();
  private final ByteBuffer buffer = ByteBuffer.allocate(64 << 10);
  private long length;

  /** Of a file that is still empty. */
  FileChecksum(Path folder) {
    this.folder = folder;
  }

  /** Reads the whole H2 file, and throws if it is not as the checksum says. Writes nothing. */
  static FileChecksum verify(Path folder) throws IOException {
    Path data = H2File.in(folder);
    Path own = folder.resolve(FILE_NAME);
    ByteBuffer stored = ByteBuffer.wrap(Files.exists(own) ? Files.readAllBytes(own) : new byte[0]);
    var checksum = new FileChecksum(folder);
    boolean readable =
        stored.limit() == RECORD_BYTES
            && stored.equals(encode(stored.getLong(0), stored.getInt(Long.BYTES)));
    long expected = readable ? stored.getLong(0) : Files.exists(data) ? UNKNOWN : 0;
    if (expected == 0) {
      return checksum;
    } else if (!Files.exists(data)) {
      throw new DamagedFileException("is missing");
    } else if (Files.size(data) == 0) {
      throw new DamagedFileException("is empty");
    } else if (expected == UNKNOWN) {
      checksum.length = UNKNOWN;
      return checksum;
    }
    checksum.readUpTo(expected);
    if ((int) checksum.crc.getValue() != stored.getInt(Long.BYTES)) {
      throw new DamagedFileException("has changed within its acknowledged commits");
    }
    return checksum;
  }

  boolean isKnown() {
    return length != UNKNOWN;
  }

  /** How many bytes of the H2 file it covers, or -1. */
  long length() {
    return length;
  }

  /**
   * Takes in what the H2 file has gained, which must be on the device. The checksum is not forced
   * there, since an older one is true as well.
   */
  void extend() throws IOException {
    long size = H2File.in(folder).toFile().length();
    if (size != length) {
      readUpTo(Math.max(size, length));
      write(false);
    }
  }

  /** Lets the H2 file be replaced. */
  void forget() throws IOException {
    length = UNKNOWN;
    crc.reset();
    force();
  }

  /** Puts the checksum on the device, with the names of both files. */
  void force() throws IOException {
    write(true);
    H2File.force(folder);
  }

  private void readUpTo(long end) throws IOException {
    try (FileChannel data = FileChannel.open(H2File.in(folder), READ)) {
      if (data.size() < end) {
        throw new DamagedFileException(
            "is cut short: it has %s of its %s bytes".formatted(data.size(), end));
      }
      // H2 rewrites the header, and checks it by itself.
      for (long at = Math.max(length, H2File.HEADER_BYTES); at < end; at += buffer.limit()) {
        if (data.read(buffer.clear().limit((int) Math.min(buffer.capacity(), end - at)), at) < 0) {
          throw new DamagedFileException("was cut short while it was read");
        }
        crc.update(buffer.flip());
      }
    }
    length = end;
  }

  /** One write within one sector, which a power cut cannot tear. */
  private void write(boolean force) throws IOException {
    try (FileChannel own = FileChannel.open(folder.resolve(FILE_NAME), CREATE, WRITE)) {
      for (ByteBuffer bytes = encode(length, (int) crc.getValue()); bytes.hasRemaining(); ) {
        own.write(bytes);
      }
      if (force) {
        own.truncate(RECORD_BYTES).force(true);
      }
    }
  }

  private static ByteBuffer encode(long length, int checksum) {
    ByteBuffer bytes = ByteBuffer.allocate(RECORD_BYTES).putLong(length).putInt(checksum);
    var own = new CRC32C();
    own.update(bytes.array(), 0, bytes.position());
    return bytes.putInt((int) own.getValue()).flip();
  }
}
