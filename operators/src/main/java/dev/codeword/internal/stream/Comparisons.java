package dev.codeword.internal.stream;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.monitor.Statistics;
import dev.codeword.monitor.Statistics.Counter;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * The one place where operators compare the keys of two rows, and so where that is counted. The
 * counts reach the statistics on {@link #flush} and on closing.
 */
public final class Comparisons implements AutoCloseable {
  private final @Nullable Statistics statistics;
  private long rows;
  private long keys;
  private long keyBytes;

  public Comparisons(@Nullable Statistics statistics) {
    this.statistics = statistics;
  }

  /**
   * Plays one match of a two-way merge, between the leading bytes of two keys that are coded
   * against the same base. The loser is then coded against the winner; a tie changes neither.
   *
   * @return less than 0 if {@code a} sorts first, 0 for a tie
   */
  public int match(Batch a, int aRow, int aLength, Batch b, int bRow, int bLength) {
    rows++;
    int shared = a.sharedBytes(aRow);
    int byOffset = b.sharedBytes(bRow) - shared;
    if (byOffset != 0) {
      return byOffset;
    }
    int order =
        matchFrom(shared, a.segment, a.offset(aRow), aLength, b.segment, b.offset(bRow), bLength);
    if (order < 0) {
      b.setSharedBytes(bRow, sharedIn(order));
    } else if (order > 0) {
      a.setSharedBytes(aRow, sharedIn(order));
    }
    return order;
  }

  /**
   * Decides a match between codes of the same offset. The caller {@linkplain #played counts} it.
   *
   * @return 0 for a tie; else less than 0 if {@code a} sorts first, with a {@link #sharedIn count}
   */
  public int matchFrom(
      int shared,
      MemorySegment a,
      int aOffset,
      int aLength,
      MemorySegment b,
      int bOffset,
      int bLength) {
    int limit = Math.min(aLength, bLength);
    // A code's value is here the word at its offset.
    long aValue = Bytes.word(a, (long) aOffset + shared);
    long bValue = Bytes.word(b, (long) bOffset + shared);
    int at = shared + (Long.numberOfLeadingZeros(aValue ^ bValue) >>> 3);
    if (at >= limit) {
      return Integer.signum(aLength - bLength) * (limit + 1);
    } else if (aValue != bValue) {
      return Integer.signum(Long.compareUnsigned(aValue, bValue)) * (at + 1);
    }
    at = mismatch(a, aOffset, b, bOffset, at, limit);
    return Integer.signum(
            Bytes.byteOrEnd(a, aOffset, aLength, at) - Bytes.byteOrEnd(b, bOffset, bLength, at))
        * (at + 1);
  }

  /** Returns what the loser of a match shares with its winner. */
  public static int sharedIn(int outcome) {
    return Math.abs(outcome) - 1;
  }

  public void played(int matches) {
    rows += matches;
  }

  /** Compares two keys that have no codes against each other. */
  public int compare(
      MemorySegment a, long aOffset, int aLength, MemorySegment b, long bOffset, int bLength) {
    rows++;
    int at = mismatch(a, aOffset, b, bOffset, 0, Math.min(aLength, bLength));
    return Bytes.byteOrEnd(a, aOffset, aLength, at) - Bytes.byteOrEnd(b, bOffset, bLength, at);
  }

  private int mismatch(
      MemorySegment a, long aOffset, MemorySegment b, long bOffset, int from, int limit) {
    int at = Bytes.mismatch(a, aOffset, b, bOffset, from, limit);
    keys++;
    keyBytes += Math.min(at + 1, limit) - from;
    return at;
  }

  public void flush() {
    if (statistics != null) {
      statistics.add(Counter.ROW_COMPARISONS, rows);
      statistics.add(Counter.KEY_COMPARISONS, keys);
      statistics.add(Counter.KEY_BYTES_COMPARED, keyBytes);
    }
    rows = 0;
    keys = 0;
    keyBytes = 0;
  }

  @Override
  public void close() {
    flush();
  }
}
