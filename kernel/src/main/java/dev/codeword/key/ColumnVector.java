package dev.codeword.key;

import dev.codeword.internal.bytes.Bytes;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.TimeUnit;

/**
 * The values of one column for the rows of a {@link ColumnBatch}, in primitive arrays.
 *
 * <table>
 *   <caption>Where the values are</caption>
 *   <tr><th>type<th>array
 *   <tr><td>integers, booleans as 0 and 1, dates as epoch days<td>{@link #longs}; a uint64's are unsigned
 *   <tr><td>{@linkplain #ofDecimals decimals}, {@linkplain #ofTimestamps timestamps}<td>{@link #longs}
 *   <tr><td>UUIDs<td>{@link #longs}, two for each row, the most significant first
 *   <tr><td>floats<td>{@link #floats}, {@link #doubles}
 *   <tr><td>text as UTF-8, byte strings, {@link #encoded}, {@link #raw}<td>{@link #bytes} between {@link #offsets}
 * </table>
 *
 * <p>Fill a vector after {@link ColumnBatch#reset}, with {@code copyFrom} or through its arrays.
 * Those are borrowed: they may be longer than the batch, and a later batch may replace them. What
 * they hold for a null is ignored, and decodes as zero or empty. A call for another type's array
 * throws {@link IllegalArgumentException}.
 */
public final class ColumnVector {
  /** How the values are held. */
  enum Form {
    INTEGERS,
    DECIMALS,
    TIMESTAMPS,
    UUIDS,
    FLOATS,
    DOUBLES,
    TEXT,
    BYTES,
    ENCODED,
    RAW,
    SKIPPED
  }

  private static final Column RAW_COLUMN = Column.bytes("raw").notNull();

  final Column column;
  final Form form;
  final int scale;
  final TimeUnit unit;

  final VectorDecoder decoder;

  /** For floats and values that are only located, their words while they are decoded. */
  long[] longs = {};

  float[] floats = {};
  double[] doubles = {};
  int[] offsets = {0};

  /** Has {@link Bytes#SLACK} bytes behind the last value. */
  byte[] bytes = new byte[Bytes.SLACK];

  /** A bit for each row, set for a null; all are clear unless {@link #hasNulls}. */
  long[] nulls = {};

  /** Where the column ends in each encoded row. */
  int[] ends = {};

  private boolean hasNulls;
  private int rows;

  private ColumnVector(Column column, Form form, int scale, TimeUnit unit) {
    this.column = column;
    this.form = form;
    this.scale = scale;
    this.unit = unit;
    decoder = new VectorDecoder(this, column);
  }

  private ColumnVector(Column column, Form form) {
    this(column, form, 0, TimeUnit.SECONDS);
  }

  /** Returns a vector for a column of any type but decimal and timestamp, which need a unit. */
  public static ColumnVector of(Column column) {
    return new ColumnVector(
        column,
        switch (column.type) {
          case DECIMAL -> throw column.refuse("needs a scale; use ofDecimals, or encoded");
          case TIMESTAMP -> throw column.refuse("needs a unit; use ofTimestamps, or encoded");
          case UUID -> Form.UUIDS;
          case FLOAT32 -> Form.FLOATS;
          case FLOAT64 -> Form.DOUBLES;
          case TEXT -> Form.TEXT;
          case BYTES -> Form.BYTES;
          default -> Form.INTEGERS;
        });
  }

  /** Returns a vector of decimals times 10^scale. Decoding refuses any that is then no long. */
  public static ColumnVector ofDecimals(Column column, int scale) {
    return new ColumnVector(
        typed(column, ColumnType.DECIMAL), Form.DECIMALS, scale, TimeUnit.SECONDS);
  }

  /**
   * Returns a vector of timestamps as seconds, milli-, micro- or nanoseconds since the epoch.
   * Decoding refuses any that is no exact long of those.
   */
  public static ColumnVector ofTimestamps(Column column, TimeUnit unit) {
    var _ = TimestampCode.perSecond(typed(column, ColumnType.TIMESTAMP), unit);
    return new ColumnVector(column, Form.TIMESTAMPS, 0, unit);
  }

  /**
   * Returns a vector that holds each value, or null, as the key that a {@link KeyEncoder} of this
   * column alone gives. It carries every value of every type, wide decimals for example.
   */
  public static ColumnVector encoded(Column column) {
    return new ColumnVector(column, Form.ENCODED);
  }

  /** Returns a vector of bytes that stand as they are: a raw key, a payload, or the rest of one. */
  public static ColumnVector raw() {
    return new ColumnVector(RAW_COLUMN, Form.RAW);
  }

  /** Returns a vector without values, for decoding to pass over a column. */
  public static ColumnVector skipping(Column column) {
    return new ColumnVector(column, Form.SKIPPED);
  }

  private static Column typed(Column column, ColumnType type) {
    if (column.type != type) {
      throw column.refuse("cannot be read as " + type);
    }
    return column;
  }

  /** Returns the column. */
  public Column column() {
    return column;
  }

  /** Returns the values of integers and of the types that count as such. */
  public long[] longs() {
    require(holdsLongs(), "longs");
    return longs;
  }

  /** Returns the values of a float32 column. */
  public float[] floats() {
    require(form == Form.FLOATS, "floats");
    return floats;
  }

  /** Returns the values of a float64 column. */
  public double[] doubles() {
    require(form == Form.DOUBLES, "doubles");
    return doubles;
  }

  /**
   * Returns the bounds of strings: row i's lies in {@link #bytes} from offset i to offset i + 1.
   */
  public int[] offsets() {
    require(holdsStrings(), "strings");
    return offsets;
  }

  /** Returns the bytes of strings. */
  public byte[] bytes() {
    return bytesWithRoom(0);
  }

  /** Returns the bytes of strings, kept as they are in an array with room for {@code length}. */
  public byte[] bytesWithRoom(int length) {
    require(holdsStrings(), "strings");
    bytes = withRoom(bytes, length);
    return bytes;
  }

  /** Returns whether any row is null. */
  public boolean hasNulls() {
    return hasNulls;
  }

  /** Returns whether a row is null. */
  public boolean isNull(int row) {
    return (nulls[Objects.checkIndex(row, rows) >>> 6] >>> row & 1) != 0;
  }

  /** Makes a row of a nullable column null. */
  public void setNull(int row) {
    if (!column.isNullable()) {
      throw column.refuse("is declared not null, and was given a null in row " + row);
    }
    nulls[Objects.checkIndex(row, rows) >>> 6] |= 1L << row;
    hasNulls = true;
  }

  /**
   * Makes those rows null whose bits are clear, from {@code firstBit} on. The lowest bit of a byte
   * comes first, as in Arrow.
   */
  public void copyValidity(MemorySegment bitmap, long firstBit) {
    Objects.checkFromIndexSize(firstBit, rows, bitmap.byteSize() * Byte.SIZE);
    for (long bit = firstBit & -Byte.SIZE; bit < firstBit + rows; bit += Byte.SIZE) {
      int absent = ~bitmap.get(ValueLayout.JAVA_BYTE, bit / Byte.SIZE) & 0xFF;
      for (; absent != 0; absent &= absent - 1) {
        long row = bit + Integer.numberOfTrailingZeros(absent) - firstBit;
        if (row >= 0 && row < rows) {
          setNull((int) row);
        }
      }
    }
  }

  /** Copies the batch's values from index {@code from} on. */
  public void copyFrom(long[] values, int from) {
    System.arraycopy(values, from, longs(), 0, longCount());
  }

  /**
   * Copies the batch's values from index {@code from} on. They keep their signs, unless the column
   * is unsigned.
   */
  public void copyFrom(int[] values, int from) {
    long[] target = longs();
    long mask = mask(Integer.SIZE);
    for (int i = 0, count = longCount(); i < count; i++) {
      target[i] = values[from + i] & mask;
    }
  }

  /** Copies the batch's values from index {@code from} on. */
  public void copyFrom(float[] values, int from) {
    System.arraycopy(values, from, floats(), 0, rows);
  }

  /** Copies the batch's values from index {@code from} on. */
  public void copyFrom(double[] values, int from) {
    System.arraycopy(values, from, doubles(), 0, rows);
  }

  /**
   * Copies the batch's values from element {@code from} on, given as bytes, shorts, ints, longs,
   * floats or doubles. Narrow integers keep their signs, unless the column is unsigned.
   */
  public void copyFrom(MemorySegment values, ValueLayout element, long from) {
    long offset = Math.multiplyExact(from, element.byteSize());
    switch (element) {
      case ValueLayout.OfLong _ ->
          MemorySegment.copy(values, element, offset, longs(), 0, longCount());
      case ValueLayout.OfFloat _ -> MemorySegment.copy(values, element, offset, floats(), 0, rows);
      case ValueLayout.OfDouble _ ->
          MemorySegment.copy(values, element, offset, doubles(), 0, rows);
      default -> widen(values.asSlice(offset, rows * element.byteSize()), element);
    }
  }

  private void widen(MemorySegment values, ValueLayout element) {
    require(holdsLongs() && form != Form.UUIDS, element.carrier() + "s");
    long mask = mask(element.byteSize() * Byte.SIZE);
    switch (element) {
      case ValueLayout.OfInt _ -> {
        MemorySegment.copy(values, element, 0, ends, 0, rows);
        copyFrom(ends, 0);
      }
      case ValueLayout.OfShort shorts -> {
        short[] narrow = values.toArray(shorts);
        for (int row = 0; row < rows; row++) {
          longs[row] = narrow[row] & mask;
        }
      }
      case ValueLayout.OfByte single -> {
        byte[] narrow = values.toArray(single);
        for (int row = 0; row < rows; row++) {
          longs[row] = narrow[row] & mask;
        }
      }
      default -> require(false, element.carrier() + "s");
    }
  }

  /** Returns the bits to keep of a narrow integer that has been widened with its sign. */
  private long mask(long bits) {
    return column.type.isInteger() && column.type.min == 0 ? -1L >>> (Long.SIZE - bits) : -1;
  }

  /** Copies the batch's strings from string {@code from} on; string i ends at offset i + 1. */
  public void copyFrom(byte[] strings, int[] stringOffsets, int from) {
    System.arraycopy(stringOffsets, from, offsets(), 0, rows + 1);
    int start = rebase(strings.length);
    System.arraycopy(strings, start, bytesWithRoom(offsets[rows]), 0, offsets[rows]);
  }

  /** Does the same from segments, with offsets of 32 bits in the machine's order, as in Arrow. */
  public void copyFrom(MemorySegment strings, MemorySegment stringOffsets, long from) {
    MemorySegment.copy(
        stringOffsets,
        ValueLayout.JAVA_INT_UNALIGNED,
        from * Integer.BYTES,
        offsets(),
        0,
        rows + 1);
    int start = rebase(strings.byteSize());
    MemorySegment.copy(
        strings, ValueLayout.JAVA_BYTE, start, bytesWithRoom(offsets[rows]), 0, offsets[rows]);
  }

  /** Makes the offsets count from the first, and returns that. */
  private int rebase(long available) {
    int start = offsets[0];
    Objects.checkFromToIndex(start, offsets[rows], available);
    for (int i = 0; i <= rows; i++) {
      offsets[i] -= start;
    }
    return start;
  }

  int rows() {
    return rows;
  }

  /** Decodes this column alone, and returns where its values end. */
  int[] decode(int count, MemorySegment segment, int[] starts, int[] limits) {
    reset(count);
    decoder.read(segment, count, starts, limits);
    return ends;
  }

  void reset(int count) {
    if (count > ends.length) {
      ends = new int[count];
      nulls = new long[Math.ceilDiv(count, Long.SIZE)];
      longs = new long[holdsStrings() && form != Form.ENCODED ? 0 : count * longsPerRow()];
      floats = new float[form == Form.FLOATS ? count : 0];
      doubles = new double[form == Form.DOUBLES ? count : 0];
      offsets = new int[holdsStrings() ? count + 1 : 1];
    } else if (hasNulls) {
      Arrays.fill(nulls, 0);
    }
    offsets[0] = 0;
    hasNulls = false;
    rows = count;
  }

  /** Returns the first null from a row on, or the number of rows. */
  int nextNull(int from) {
    for (int row = from; hasNulls && row < rows; row = (row | (Long.SIZE - 1)) + 1) {
      long rest = nulls[row >>> 6] >>> row;
      if (rest != 0) {
        return row + Long.numberOfTrailingZeros(rest);
      }
    }
    return rows;
  }

  /** Returns the array, or a longer copy of it, with room for so many bytes and slack. */
  static byte[] withRoom(byte[] array, long length) {
    long needed = length + Bytes.SLACK;
    if (needed > KeyBuffer.MAX_ARRAY_LENGTH) {
      throw new IllegalArgumentException(
          "a batch of " + length + " bytes is too large for an array; take fewer rows at a time");
    }
    return needed <= array.length
        ? array
        : Arrays.copyOf(array, (int) Math.min(needed + needed / 2, KeyBuffer.MAX_ARRAY_LENGTH));
  }

  private int longsPerRow() {
    return form == Form.UUIDS ? 2 : 1;
  }

  private int longCount() {
    return rows * longsPerRow();
  }

  private boolean holdsLongs() {
    return form == Form.INTEGERS
        || form == Form.DECIMALS
        || form == Form.TIMESTAMPS
        || form == Form.UUIDS;
  }

  boolean holdsStrings() {
    return form == Form.TEXT || form == Form.BYTES || form == Form.ENCODED || form == Form.RAW;
  }

  private void require(boolean holds, String what) {
    if (!holds) {
      throw column.refuse(
          "has a vector of " + form.name().toLowerCase(Locale.ROOT) + ", not of " + what);
    }
  }
}
