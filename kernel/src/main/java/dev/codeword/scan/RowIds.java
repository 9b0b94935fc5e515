package dev.codeword.scan;

import dev.codeword.cursor.Cursor;
import dev.codeword.cursor.UnsortedInputException;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.cursor.Cursors;
import dev.codeword.key.Column;
import dev.codeword.key.KeySchema;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.merge.Merge;
import dev.codeword.merge.MergeOptions;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.PrimitiveIterator;

/**
 * Sorted lists of row ids as cursors, with their union and intersection.
 *
 * <p>An id is an unsigned 64-bit number, and its key is those eight bytes, the highest first. Its
 * code comes from the XOR of two ids. A list may repeat an id; one out of order makes a step throw
 * {@link UnsortedInputException}.
 *
 * <p>Each cursor takes about 6 KiB of its budget, a union about 20 KiB, and the caller closes it.
 * Row lifetime and thread rules are those of {@link Cursor}.
 */
public final class RowIds {
  private RowIds() {}

  /** Returns the schema of the keys: one fixed-width uint64, {@code row_id}, that is not null. */
  public static KeySchema schema() {
    return KeySchema.of(Column.uint64("row_id").fixedWidth().notNull());
  }

  /**
   * Returns a cursor that can seek. It borrows the array, which must not change while it is open.
   */
  public static Cursor scan(MemoryBudget budget, long[] sortedIds) {
    return Cursors.wrap(
        new IdScan.OverArray(Objects.requireNonNull(budget), Objects.requireNonNull(sortedIds)));
  }

  /** Returns a cursor over ids as they are decoded, say from deltas or a bitmap. It cannot seek. */
  public static Cursor scan(MemoryBudget budget, PrimitiveIterator.OfLong sortedIds) {
    return Cursors.wrap(
        new IdScan.OverIterator(Objects.requireNonNull(budget), Objects.requireNonNull(sortedIds)));
  }

  /**
   * Returns, once each, the ids that are in any list, with the payload from the first that has it.
   * The result takes over the lists, which must not have stepped yet, and can seek if they all can.
   */
  public static Cursor union(MemoryBudget budget, List<Cursor> lists) {
    return Merge.of(budget, lists, MergeOptions.defaults().distinct());
  }

  /**
   * Returns, once each, the ids that are in all lists, with the payload from the first. The result
   * takes over the lists, which must not have stepped yet, and can seek if they all can.
   *
   * <p>It ends with the list that ends first, and seeks over long gaps in those that can seek, so
   * what it skips is not checked for order. A step throws {@link IllegalArgumentException} at a key
   * that is no row id.
   *
   * @throws IllegalArgumentException if there is no list
   */
  public static Cursor intersection(MemoryBudget budget, List<Cursor> lists) {
    if (lists.isEmpty()) {
      throw new IllegalArgumentException("an intersection needs at least one list, and got none");
    }
    return Cursors.wrap(new Intersection(budget, Cursors.unwrapAll(budget, lists)));
  }

  /** Returns an id's key, to seek with. */
  public static byte[] key(long id) {
    return ByteBuffer.allocate(Long.BYTES).putLong(id).array();
  }

  /**
   * Returns the id that is the key of a cursor's row.
   *
   * @throws IllegalArgumentException unless the key has eight bytes
   */
  public static long ofKey(Cursor row) {
    return read(row.segment(), row.keyOffset(), row.keyLength());
  }

  /**
   * Returns the id that is the payload of a cursor's row.
   *
   * @throws IllegalArgumentException unless the payload has eight bytes
   */
  public static long ofPayload(Cursor row) {
    return read(row.segment(), row.payloadOffset(), row.payloadLength());
  }

  static long read(MemorySegment segment, long offset, int length) {
    if (length != Long.BYTES) {
      throw new IllegalArgumentException("a row id has 8 bytes, not " + length);
    }
    return Long.reverseBytes(Bytes.getLong(segment, offset));
  }

  /** Returns the number of key bytes that two ids share. */
  static int sharedBytes(long a, long b) {
    return Long.numberOfLeadingZeros(a ^ b) / Byte.SIZE;
  }
}
