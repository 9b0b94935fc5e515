package dev.codeword.internal.radix;

import static dev.codeword.internal.load.RowLayout.PAIR_BYTES;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.load.KeyWords;
import dev.codeword.internal.load.RowLayout;
import java.lang.foreign.MemorySegment;

/**
 * Sorts {@linkplain RowLayout#PAIR pairs} as numbers of 128 bits. Each gets a word of as many of
 * its bits as fit beside its row number, and rows whose words tie get words of later bits.
 */
final class PairSort implements CachedSort {
  static final int BYTES_PER_ROW = Long.BYTES + WordSort.BYTES_PER_WORD;

  private final WordSort wordSort = new WordSort();
  private MemorySegment segment = MemorySegment.NULL;
  private long[] words = {};
  private int size;
  private int firstDepth;
  private int rowBits;
  private long rowMask;

  @Override
  public void reset(MemorySegment rowBytes, int count, int mostRows, int depth) {
    if (count > words.length) {
      words = new long[Math.max(count, Math.min(2 * words.length, mostRows))];
    }
    segment = rowBytes;
    size = 0;
    firstDepth = Math.min(depth, Long.BYTES);
    rowBits = Integer.SIZE - Integer.numberOfLeadingZeros(count);
    rowMask = (1L << rowBits) - 1;
  }

  @Override
  public void addAll(RowLayout layout, int start, int end) {
    int count = end / PAIR_BYTES;
    long depth = firstDepth;
    for (int row = size; row < count; row++) {
      words[row] =
          (RowLayout.numberOf(Bytes.getLong(segment, depth + (long) row * PAIR_BYTES)) & ~rowMask)
              | row;
    }
    size = count;
  }

  @Override
  public void sort() {
    sortWords(0, size);
  }

  private void sortWords(int from, int to) {
    wordSort.sort(words, from, to, rowBits);
    for (int start = from, end; (start = nextTie(start, to)) < to - 1; start = end) {
      end = start + 2;
      while (end < to && (words[start] ^ words[end]) >>> rowBits == 0) {
        end++;
      }
      if (!isInOrder(start, end)) {
        sortTie(start, end);
      }
    }
  }

  /** Returns the first word that agrees with its successor, or else at least the last. */
  private int nextTie(int from, int to) {
    int i = from;
    while (i < to - 1 && (words[i] ^ words[i + 1]) >>> rowBits != 0) {
      i++;
    }
    return i;
  }

  /** Duplicates are, and so are the events of one source that came in time. */
  private boolean isInOrder(int from, int to) {
    long highBefore = 0;
    long lowBefore = 0;
    for (int i = from; i < to; i++) {
      long at = offset(i);
      long high = Long.reverseBytes(Bytes.getLong(segment, at));
      long low = Long.reverseBytes(Bytes.getLong(segment, at + Long.BYTES));
      if (KeyWords.compare(high, low, highBefore, lowBefore) < 0) {
        return false;
      }
      highBefore = high;
      lowBefore = low;
    }
    return true;
  }

  /** Sorts rows that are not all equal. */
  private void sortTie(int from, int to) {
    long first = Bytes.getLong(segment, offset(from));
    long second = Bytes.getLong(segment, (long) offset(from) + Long.BYTES);
    long firstVarying = 0;
    long secondVarying = 0;
    for (int i = from + 1; i < to; i++) {
      long at = offset(i);
      firstVarying |= Bytes.getLong(segment, at) ^ first;
      secondVarying |= Bytes.getLong(segment, at + Long.BYTES) ^ second;
    }

    int depth = Long.numberOfTrailingZeros(firstVarying) >>> 3;
    int shift = depth < Long.BYTES ? 0 : Long.numberOfTrailingZeros(secondVarying) & -Byte.SIZE;
    for (int i = from; i < to; i++) {
      long bytes = Bytes.getLong(segment, (long) offset(i) + depth) >>> shift;
      words[i] = (RowLayout.numberOf(bytes) & ~rowMask) | (words[i] & rowMask);
    }
    sortWords(from, to);
  }

  @Override
  public Batch read(int from, Batch batch) {
    MemorySegment segment = this.segment;
    int count = Math.min(size - from, batch.capacity());
    long previous = offset(Math.max(0, from - 1));
    long firstBefore = Bytes.getLong(segment, previous);
    long before = Bytes.getLong(segment, previous + Long.BYTES);
    for (int i = 0; i < count; i++) {
      int at = offset(from + i);
      long first = Bytes.getLong(segment, at);
      long head = Bytes.getLong(segment, (long) at + Long.BYTES);
      batch.set(
          i,
          at,
          RowLayout.PAIR.keyLength(head),
          0,
          RowLayout.sharedByPairs(firstBefore ^ first, before, head));
      firstBefore = first;
      before = head;
    }
    return batch.over(segment, count);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int offset(int position) {
    return (int) (words[position] & rowMask) * PAIR_BYTES;
  }

  @Override
  public int keyLength(int position) {
    return RowLayout.PAIR.keyLength(RowLayout.PAIR.head(segment, offset(position)));
  }
}
