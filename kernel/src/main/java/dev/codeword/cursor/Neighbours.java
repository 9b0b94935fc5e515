package dev.codeword.cursor;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.load.KeyWords;
import java.lang.foreign.MemorySegment;

/** Compares each key of a batch with the one before. All rows have slack behind them. */
final class Neighbours {
  static final int UNKNOWN = -1;

  private static final int HEAD_BYTES = 2 * Long.BYTES;

  private Neighbours() {}

  /**
   * Sets the counts of all rows but the first. Returns the first row that is out of order, or the
   * batch's end.
   */
  static int code(Batch batch, boolean reverse) {
    int row = reverse ? batch.from + 1 : codeByFirstWords(batch, batch.from + 1);
    while (row < batch.to) {
      if (!reverse && batch.sharedBytes(row - 1) < HEAD_BYTES) {
        row = codeByHeads(batch, row);
      }
      if (row < batch.to) {
        int order = codeRow(batch, row);
        if (reverse ? order > 0 : order < 0) {
          break;
        }
        row++;
      }
    }
    return row;
  }

  /** Codes rows while one word shows that they ascend, and returns the first other one. */
  private static int codeByFirstWords(Batch batch, int from) {
    MemorySegment segment = batch.segment;
    long before = word(segment, batch.offset(from - 1));
    int lengthBefore = batch.keyLength(from - 1);
    int row = from;
    for (int end = batch.to; row < end; row++) {
      long word = word(segment, batch.offset(row));
      int length = batch.keyLength(row);
      int shared = sharedByWords(word, length, before, lengthBefore);
      if (shared == UNKNOWN) {
        break;
      }
      batch.setSharedBytes(row, shared);
      before = word;
      lengthBefore = length;
    }
    return row;
  }

  /**
   * Codes rows whose first two words show that they ascend, and returns the first other one. The
   * words before stay in registers.
   */
  private static int codeByHeads(Batch batch, int from) {
    MemorySegment segment = batch.segment;
    long highBefore = word(segment, batch.offset(from - 1));
    long lowBefore = word(segment, batch.offset(from - 1) + 8L);
    int lengthBefore = batch.keyLength(from - 1);
    int row = from;
    for (int end = batch.to; row < end; row++) {
      long high = word(segment, batch.offset(row));
      long low = word(segment, batch.offset(row) + 8L);
      int length = batch.keyLength(row);
      int shared = sharedByHeads(high, low, length, highBefore, lowBefore, lengthBefore);
      if (shared == UNKNOWN) {
        break;
      }
      batch.setSharedBytes(row, shared);
      highBefore = high;
      lowBefore = low;
      lengthBefore = length;
    }
    return row;
  }

  /** Returns what a key shares with the one before, if their first words show that they ascend. */
  static int sharedByWords(long word, int length, long before, int lengthBefore) {
    int shared = Long.numberOfLeadingZeros(word ^ before) >>> 3;
    boolean ascend = Long.compareUnsigned(word, before) > 0;
    return ascend && shared < length && shared < lengthBefore ? shared : UNKNOWN;
  }

  /** The same for two words of each key, with no branch on the data. */
  static int sharedByHeads(
      long high, long low, int length, long highBefore, long lowBefore, int lengthBefore) {
    int bits = Long.numberOfLeadingZeros(high ^ highBefore);
    int inLow = -(bits >>> 6);
    bits += Long.numberOfLeadingZeros(low ^ lowBefore) & inLow;
    int limit = Math.min(length, lengthBefore);
    int shared = Math.min(bits >>> 3, limit);
    // Each is negative for a doubt: the first bit that differs is clear, or a prefix comes late.
    int falls = (int) (~(high ^ ((high ^ low) & inLow)) << bits >> 63);
    int differs = (shared - limit) >> 31;
    int doubt = (falls & differs) | ((length - lengthBefore) & ~differs);
    return (doubt | (HEAD_BYTES - 1 - shared)) < 0 ? UNKNOWN : shared;
  }

  /** Returns eight bytes of a key, the first one highest, and junk past its end. */
  static long word(MemorySegment segment, long offset) {
    return Long.reverseBytes(Bytes.getLong(segment, offset));
  }

  /** Codes any row, and returns how its key compares with the one before. */
  private static int codeRow(Batch batch, int row) {
    MemorySegment segment = batch.segment;
    int before = batch.offset(row - 1);
    int lengthBefore = batch.keyLength(row - 1);
    int offset = batch.offset(row);
    int length = batch.keyLength(row);
    int limit = Math.min(lengthBefore, length);
    int shared = KeyWords.shared(segment, before, offset, 0, limit);
    batch.setSharedBytes(row, shared);
    return KeyWords.byteOrEnd(segment, offset, length, shared)
        - KeyWords.byteOrEnd(segment, before, lengthBefore, shared);
  }
}
