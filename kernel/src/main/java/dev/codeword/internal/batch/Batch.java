package dev.codeword.internal.batch;

import dev.codeword.internal.bytes.Bytes;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive rows of a sorted stream: their bytes in one segment, each payload right behind its
 * key, and four ints for each row that say where.
 *
 * <p>The bytes are only lent to the consumer. The ints are its own until it asks for the next
 * batch, so that a filter can drop rows and correct their successors' shared counts in place.
 */
public final class Batch {
  /** The longest row, key and payload together; offsets within a batch so fit an int. */
  public static final int MAX_ROW_BYTES = 1 << 30;

  /** The heap that a batch takes for each row it can hold. */
  public static final int BYTES_PER_ROW = 4 * Integer.BYTES;

  /** Wider rows would not stay in the cache. */
  private static final int MAX_PREFETCHED_ROW_BYTES = 2 * Bytes.LINE_BYTES;

  public MemorySegment segment = MemorySegment.NULL;

  /** The rows are those from {@code from} up to but excluding {@code to}. */
  public int from;

  public int to;

  /** Only from {@link BatchSource#nextOrPicks}: says which rows are meant, and where they lie. */
  public final @Nullable Picks picks;

  /**
   * Only from {@link BatchSource#nextOrPacked}: the words of {@link PackedRows}, of which the one
   * at {@link #firstPacked} is row 0's. The ints of a row are good then only once it is {@linkplain
   * #unpack unpacked}.
   */
  public @Nullable MemorySegment packed;

  public int firstPacked;

  private int[] rows;
  private MemorySegment viewed = MemorySegment.NULL;
  private MemorySegment readOnly = MemorySegment.NULL;

  @SuppressWarnings("UnusedVariable") // Keeps the JIT from dropping the loads.
  private int prefetched;

  public Batch(int capacity) {
    this(capacity, null);
  }

  Batch(int capacity, @Nullable Picks picks) {
    rows = new int[4 * capacity];
    this.picks = picks;
  }

  public int capacity() {
    return rows.length / 4;
  }

  /** Returns a read-only view of the segment, which is made anew only for another segment. */
  @SuppressWarnings({"ReferenceEquality", "MemorySegmentReferenceEquality"})
  public MemorySegment readOnly() {
    if (viewed != segment) {
      viewed = segment;
      readOnly = segment.asReadOnly();
    }
    return readOnly;
  }

  public int size() {
    return to - from;
  }

  public int offset(int row) {
    return rows[4 * row];
  }

  public int keyLength(int row) {
    return rows[4 * row + 1];
  }

  public int payloadLength(int row) {
    return rows[4 * row + 2];
  }

  public int rowLength(int row) {
    return keyLength(row) + payloadLength(row);
  }

  /** Returns the exact number of key bytes shared with the row before; 0 for a stream's first. */
  public int sharedBytes(int row) {
    return rows[4 * row + 3];
  }

  public void set(int row, int offset, int keyLength, int payloadLength, int sharedBytes) {
    int[] rows = this.rows;
    rows[4 * row + 3] = sharedBytes;
    rows[4 * row + 2] = payloadLength;
    rows[4 * row + 1] = keyLength;
    rows[4 * row] = offset;
  }

  public void setSharedBytes(int row, int sharedBytes) {
    rows[4 * row + 3] = sharedBytes;
  }

  /** Makes this batch the rows {@code 0} to {@code size}, with their bytes in {@code segment}. */
  public Batch over(MemorySegment segment, int size) {
    this.segment = segment;
    from = 0;
    to = size;
    return this;
  }

  /** Makes this batch a view of some rows of another. */
  public Batch view(Batch other, int from, int to) {
    segment = other.segment;
    rows = other.rows;
    this.from = from;
    this.to = to;
    return this;
  }

  /**
   * Fetches some rows into the cache, if they lie side by side. This loop has all their misses
   * under way at once, while one that works on them would meet a few at a time.
   */
  public void prefetch(int first, int end) {
    long start = offset(first);
    long bytes = offset(end - 1) - start;
    if (bytes <= (long) (end - first) * MAX_PREFETCHED_ROW_BYTES) {
      prefetched = Bytes.touch(segment, start, start + bytes);
    }
  }

  /** Does the same for the memory of this batch and the next few, unless their rows are wide. */
  public void prefetch(MemorySegment memory, int rows) {
    if (memory.byteSize() <= (long) rows * MAX_PREFETCHED_ROW_BYTES) {
      prefetched = Bytes.touch(memory, 0, memory.byteSize());
    }
  }

  /** Copies the ints of some rows to a place in a batch. */
  public void copyRows(int first, int count, Batch target, int place) {
    System.arraycopy(rows, 4 * first, target.rows, 4 * place, 4 * count);
  }

  /**
   * Reverses the order of the rows, whose counts then refer to their new predecessors. The new
   * first row gets {@code firstShared}. Returns the count that the old first row had.
   */
  public int flip(int firstShared) {
    int oldFirst = sharedBytes(from);
    for (int row = from; row < to - 1; row++) {
      setSharedBytes(row, sharedBytes(row + 1));
    }
    setSharedBytes(to - 1, firstShared);
    for (int low = from, high = to - 1; low < high; low++, high--) {
      int offset = offset(low);
      int keyLength = keyLength(low);
      int payloadLength = payloadLength(low);
      int shared = sharedBytes(low);
      set(low, offset(high), keyLength(high), payloadLength(high), sharedBytes(high));
      set(high, offset, keyLength, payloadLength, shared);
    }
    return oldFirst;
  }

  /** Makes room for at least {@code capacity} rows, keeping those there are. */
  public void ensureCapacity(int capacity) {
    if (capacity > capacity()) {
      rows = Arrays.copyOf(rows, 4 * capacity);
    }
  }

  /** Writes the ints of all rows to {@code target}, {@link #BYTES_PER_ROW} for each. */
  public void saveRows(MemorySegment target) {
    MemorySegment.copy(rows, 4 * from, target, ValueLayout.JAVA_INT_UNALIGNED, 0, 4 * size());
  }

  /** Describes rows of one shape that lie side by side from an offset on, with these counts. */
  public void setAlike(int offset, int keyLength, int payloadLength, byte[] shared, int count) {
    int rowLength = keyLength + payloadLength;
    for (int row = 0, at = offset; row < count; row++, at += rowLength) {
      set(row, at, keyLength, payloadLength, Byte.toUnsignedInt(shared[row]));
    }
  }

  /** Writes the ints of some rows, if they are {@link #packed}. */
  public void unpack(int first, int end) {
    if (packed != null) {
      PackedRows.unpack(packed, firstPacked, first, end, this);
    }
  }

  /** Reads {@code count} of the rows that {@link #saveRows} wrote, into the rows from 0 on. */
  public void loadRows(MemorySegment source, int first, int count) {
    long offset = (long) first * BYTES_PER_ROW;
    MemorySegment.copy(source, ValueLayout.JAVA_INT_UNALIGNED, offset, rows, 0, 4 * count);
  }
}
