package io.pims.registry;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.WriteBuffer;
import org.h2.mvstore.db.ValueDataType;
import org.h2.mvstore.tx.VersionedValueType;
import org.h2.mvstore.type.BasicDataType;
import org.h2.value.Value;
import org.h2.value.ValueNull;
import org.h2.value.VersionedValue;

/** Reads the rows in a leaf of an H2 file, if they have the expected columns. */
final class H2Rows extends BasicDataType<Value[]> {
  /** H2's codes for a value of any length, which it allocates before it looks. */
  private static final int LONG_BYTES = 12;

  private static final int LONG_TEXT = 13;

  /** The codes of integers, truth values, and texts and bytes of under 32. */
  private static final int BIGINT = 5;

  private static final int FIRST_SHORT = 48;
  private static final int LAST_SHORT = 131;

  private final ValueDataType values = new ValueDataType();
  private final int[] columnTypes;

  /** Takes the constants of {@link Value}. */
  H2Rows(int... columnTypes) {
    this.columnTypes = columnTypes.clone();
  }

  /**
   * Adds the committed rows by their keys, up to the first that is damaged. A leaf of another tree
   * has none.
   *
   * @return whether it read the whole leaf
   */
  boolean readLeaf(ByteBuffer leaf, int count, H2Pages.Subtree place, Map<Long, Value[]> rows) {
    var versions = new VersionedValueType<Value[], Object>(this);
    VersionedValue<Value[]>[] stored = versions.createStorage(Math.min(count, leaf.remaining()));
    long[] keys = new long[stored.length];
    boolean whole = true;
    try {
      ByteBuffer in = leaf.duplicate();
      Arrays.setAll(keys, i -> DataUtils.readVarLong(in));
      versions.read(in, stored, count);
    } catch (RuntimeException e) {
      whole = false;
    }
    for (int i = 0; i < keys.length; i++) {
      Value[] row = stored[i] == null ? null : stored[i].getCommittedValue();
      if (row != null && keys[i] >= place.from() && keys[i] < place.to()) {
        rows.putIfAbsent(keys[i], row);
      }
    }
    return whole;
  }

  @Override
  public Value[] read(ByteBuffer in) {
    Value[] row = new Value[columnTypes.length];
    for (int i = 0; i < row.length; i++) {
      row[i] = isSafeToRead(in.duplicate()) ? values.read(in) : ValueNull.INSTANCE;
      if (row[i].getValueType() != columnTypes[i]) {
        throw new IllegalArgumentException("column " + i + " has another type");
      }
    }
    return row;
  }

  private static boolean isSafeToRead(ByteBuffer in) {
    int code = Byte.toUnsignedInt(in.get());
    if (code == LONG_BYTES || code == LONG_TEXT) {
      return DataUtils.readVarInt(in) <= in.remaining();
    }
    return code == BIGINT || (code >= FIRST_SHORT && code <= LAST_SHORT);
  }

  @Override
  public int getMemory(Value[] row) {
    return 0;
  }

  @Override
  public void write(WriteBuffer out, Value[] row) {
    throw new UnsupportedOperationException("a damaged file is only read");
  }

  @Override
  public Value[][] createStorage(int size) {
    return new Value[size][];
  }
}
