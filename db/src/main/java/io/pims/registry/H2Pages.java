package io.pims.registry;

import static io.pims.registry.H2File.BLOCK_BYTES;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2.compress.CompressLZF;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;

/**
 * Reads an H2 file's B-trees without H2, which gives up on all later commits if one is damaged.
 * Each write is a chunk: a run of blocks that holds a header, pages, and a footer.
 */
final class H2Pages implements AutoCloseable {
  private static final int FOOTER_BYTES = 128;
  private static final int MOST_HEADER_BYTES = 256;
  private static final int MOST_PAGE_BYTES = 32 << 20;
  private static final String HEX = "(\\p{XDigit}{1,16})";
  private static final String START = "chunk:(\\p{XDigit}{1,7}),len:(\\p{XDigit}{1,7}),";
  private static final Pattern HEADER = Pattern.compile(START + ".*?root:" + HEX);
  private static final Pattern FOOTER = Pattern.compile(START + "version:" + HEX);

  /** A chunk that has both header and footer. Its layout tree names the roots of the others. */
  record Commit(int chunk, long version, long layoutRoot, long end) {}

  /** A page, and the keys under it if its tree is a table's: {@code from} up to {@code to}. */
  record Subtree(long position, long from, long to) {
    Subtree(long root) {
      this(root, Long.MIN_VALUE, Long.MAX_VALUE);
    }
  }

  /** Takes a leaf's keys and values. An unchecked exception makes the leaf count as unreadable. */
  interface LeafReader {
    void read(ByteBuffer leaf, int keyCount, Subtree place);
  }

  private final RandomAccessFile file;
  private final Map<Integer, Long> chunkStarts = new HashMap<>();
  private final List<Commit> commits = new ArrayList<>();

  private H2Pages(RandomAccessFile file) {
    this.file = file;
  }

  static H2Pages open(Path path) throws IOException {
    var pages = new H2Pages(new RandomAccessFile(path.toFile(), "r"));
    try {
      pages.findChunks();
      return pages;
    } catch (IOException e) {
      pages.close();
      throw e;
    }
  }

  /**
   * Where the commit ends at which H2 would open the file.
   *
   * @param unchecked whether no checksum vouches for the file, so that signs of later commits count
   *     as damage
   */
  static long endOfCommits(Path path, boolean unchecked) throws IOException {
    try (H2Pages pages = open(path);
        MVStore store = new MVStore.Builder().fileName(path.toString()).readOnly().open()) {
      long opened = store.getFileStore().lastChunkVersion();
      long newest = pages.commits.stream().mapToLong(Commit::version).max().orElse(0);
      long named = DataUtils.readHexLong(store.getStoreHeader(), "version", 0);
      // One commit may be torn in the middle, with its header and footer whole.
      if (unchecked && newest > opened + 1) {
        throw new DamagedFileException("has an unreadable commit before readable ones");
      } else if (unchecked && named > opened + 1) {
        throw new DamagedFileException("is cut short");
      }
      return pages.commits.stream()
          .filter(commit -> commit.version() <= opened)
          .mapToLong(Commit::end)
          .max()
          .orElse(H2File.HEADER_BYTES);
    } catch (MVStoreException e) {
      throw DamagedFileException.corrupt(e);
    }
  }

  /** Oldest first. */
  List<Commit> commits() {
    return commits;
  }

  /** Gives each readable leaf to {@code reader}, and returns the subtrees that are unreadable. */
  List<Subtree> readLeaves(Subtree top, LeafReader reader) throws IOException {
    if (top.position() == 0) {
      return List.of();
    }
    try {
      ByteBuffer page = readPage(top.position());
      DataUtils.readVarInt(page); // The page's number.
      DataUtils.readVarInt(page); // Its tree's.
      int keyCount = DataUtils.readVarInt(page);
      boolean compressed = (page.get() & DataUtils.PAGE_COMPRESSED) != 0;
      if (DataUtils.isLeafPosition(top.position())) {
        reader.read(compressed ? expand(page) : page, keyCount, top);
        return List.of();
      }
      var children = new ArrayList<Long>();
      while (children.size() <= keyCount) {
        children.add(page.getLong());
      }
      children.forEach(child -> DataUtils.readVarLong(page)); // How many rows each has.
      ByteBuffer keys = compressed ? expand(page) : page;
      var unreadable = new ArrayList<Subtree>();
      long from = Long.MIN_VALUE;
      for (int i = 0; i <= keyCount; i++) {
        long to = i < keyCount ? DataUtils.readVarLong(keys) : Long.MAX_VALUE;
        var child =
            new Subtree(children.get(i), Math.max(from, top.from()), Math.min(to, top.to()));
        unreadable.addAll(readLeaves(child, reader));
        from = to;
      }
      return unreadable;
    } catch (RuntimeException e) {
      // Damaged bytes can make any step throw anything.
      return List.of(top);
    }
  }

  private void findChunks() throws IOException {
    for (long at = H2File.HEADER_BYTES; at + BLOCK_BYTES <= file.length(); at += BLOCK_BYTES) {
      Matcher header = match(HEADER, at, MOST_HEADER_BYTES);
      if (header.lookingAt()) {
        chunkStarts.putIfAbsent((int) hex(header, 1), at);
      }
      Matcher footer = match(FOOTER, at + BLOCK_BYTES - FOOTER_BYTES, FOOTER_BYTES);
      if (footer.lookingAt()) {
        long start = Math.max(0, at + BLOCK_BYTES - hex(footer, 2) * BLOCK_BYTES);
        chunkStarts.put((int) hex(footer, 1), start);
        Matcher own = match(HEADER, Math.min(start, at), MOST_HEADER_BYTES);
        if (own.lookingAt() && hex(own, 1) == hex(footer, 1)) {
          commits.add(
              new Commit((int) hex(footer, 1), hex(footer, 3), hex(own, 3), at + BLOCK_BYTES));
        }
      }
    }
  }

  /** Returns the page after its length and check value, or throws an unchecked exception. */
  private ByteBuffer readPage(long position) throws IOException {
    int chunk = DataUtils.getPageChunkId(position);
    int offset = DataUtils.getPageOffset(position);
    long start = chunkStarts.getOrDefault(chunk, file.length()) + offset;
    ByteBuffer head = read(start, Integer.BYTES + Short.BYTES);
    int length = head.getInt();
    int check =
        DataUtils.getCheckValue(chunk)
            ^ DataUtils.getCheckValue(offset)
            ^ DataUtils.getCheckValue(length);
    if (head.getShort() != (short) check || length > MOST_PAGE_BYTES) {
      throw new IllegalArgumentException("no page starts here");
    }
    return read(start, length).position(head.position());
  }

  private static ByteBuffer expand(ByteBuffer page) {
    int saved = DataUtils.readVarInt(page);
    byte[] plain = new byte[Math.min(saved + page.remaining(), MOST_PAGE_BYTES)];
    byte[] packed = new byte[page.remaining()];
    page.get(packed);
    new CompressLZF().expand(packed, 0, packed.length, plain, 0, plain.length);
    return ByteBuffer.wrap(plain);
  }

  private Matcher match(Pattern pattern, long at, int count) throws IOException {
    return pattern.matcher(ISO_8859_1.decode(read(at, count)));
  }

  /** Shorter than {@code count} at the file's end. */
  private ByteBuffer read(long at, int count) throws IOException {
    byte[] bytes = new byte[(int) Math.max(0, Math.min(count, file.length() - at))];
    file.seek(at);
    file.readFully(bytes);
    return ByteBuffer.wrap(bytes);
  }

  private static long hex(Matcher fields, int group) {
    return Long.parseUnsignedLong(fields.group(group), 16);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
