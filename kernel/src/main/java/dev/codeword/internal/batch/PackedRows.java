package dev.codeword.internal.batch;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * Describes rows that lie side by side in a quarter of a batch's space. A row ends where the next
 * starts, so one more word follows the last.
 *
 * <pre>
 * word  | offset:16 bits | key length:8 | shared bytes:8 |
 * </pre>
 */
public final class PackedRows {

  /** The most bytes of all rows together, and of one key. */
  public static final int MAX_BYTES = 0xFFFF;

  public static final int MAX_KEY_BYTES = 0xFF;

  private static final ValueLayout.OfInt WORD = ValueLayout.JAVA_INT_UNALIGNED;

  private PackedRows() {}

  public static long bytesFor(int rows) {
    return (rows + 1L) * Integer.BYTES;
  }

  /** Writes the words of a batch whose rows start with its segment. */
  public static void pack(Batch rows, MemorySegment words) {
    int end = 0;
    for (int row = 0; row < rows.to; row++) {
      words.setAtIndex(
          WORD, row, end << Short.SIZE | rows.keyLength(row) << Byte.SIZE | rows.sharedBytes(row));
      end += rows.rowLength(row);
    }
    words.setAtIndex(WORD, rows.to, end << Short.SIZE);
  }

  /** Writes the ints of some rows of a batch whose row 0 has the word {@code first}. */
  public static void unpack(MemorySegment words, long first, int from, int to, Batch target) {
    int word = words.getAtIndex(WORD, first + from);
    for (int row = from; row < to; row++) {
      int next = words.getAtIndex(WORD, first + row + 1);
      int payloadLength = offset(next) - offset(word) - keyLength(word);
      target.set(row, offset(word), keyLength(word), payloadLength, sharedBytes(word));
      word = next;
    }
  }

  /**
   * Gives some rows' offsets an array each. The JIT makes vector instructions of this, as long as
   * all arrays have the same index.
   */
  public static void spread(
      MemorySegment words,
      int first,
      int count,
      int[] starts,
      int[] keyEnds,
      int[] ends,
      int[] sharedEnds) {
    MemorySegment.copy(words, WORD, (long) first * Integer.BYTES, starts, 0, count);
    MemorySegment.copy(words, WORD, (first + 1L) * Integer.BYTES, ends, 0, count);
    for (int row = 0; row < count; row++) {
      int word = starts[row];
      starts[row] = offset(word);
      keyEnds[row] = offset(word) + keyLength(word);
      sharedEnds[row] = offset(word) + sharedBytes(word);
      ends[row] = offset(ends[row]);
    }
  }

  public static int sharedBytes(MemorySegment words, int row) {
    return sharedBytes(words.getAtIndex(WORD, row));
  }

  private static int offset(int word) {
    return word >>> Short.SIZE;
  }

  private static int keyLength(int word) {
    return word >>> Byte.SIZE & MAX_KEY_BYTES;
  }

  private static int sharedBytes(int word) {
    return word & MAX_KEY_BYTES;
  }
}
