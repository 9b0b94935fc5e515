package dev.codeword.internal.radix;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.load.KeyWords;
import dev.codeword.internal.load.RowLayout;
import java.lang.foreign.MemorySegment;

/**
 * Sorts rows that lie in the cache. It packs some key bytes and a row number into each word, sorts
 * the words, and repeats within ties. Where two neighbouring words differ tells what their keys
 * share, so the codes cost no comparison.
 */
final class KeySort implements CachedSort {
  /** A row's place, its word, its shared count, and half a tie. */
  static final int BYTES_PER_ROW = 2 * Long.BYTES + 2 * Integer.BYTES + WordSort.BYTES_PER_WORD;

  /** A row's offset and both its lengths fit a word, as do the bounds and the depth of a tie. */
  private static final int FIELD_BITS = 21;

  static final int MAX_BYTES = (1 << FIELD_BITS) - 1;

  private static final int COUNT_BITS = 3;

  /** So many rows leave room for six key bytes in a word; more leave five. */
  private static final int FEW_ROWS = 1 << 13;

  private final WordSort wordSort = new WordSort();
  private MemorySegment segment = MemorySegment.NULL;
  private long[] rows = WordSort.NO_WORDS;
  private long[] words = WordSort.NO_WORDS;
  private int[] shared = WordSort.NO_COUNTS;

  /** A stack of the groups that are yet to be sorted. Recursion would use up the JIT's inlining. */
  private long[] ties = WordSort.NO_WORDS;

  private int tieCount;
  private int size;
  private int firstDepth;
  private int wordBytes;
  private int rowBits;

  @Override
  public void reset(MemorySegment rowBytes, int count, int mostRows, int depth) {
    if (count > rows.length) {
      int capacity = Math.max(count, Math.min(2 * rows.length, mostRows));
      rows = new long[capacity];
      words = new long[capacity];
      shared = new int[capacity];
      ties = new long[capacity / 2 + 1];
    }
    segment = rowBytes;
    size = 0;
    firstDepth = depth;
    wordBytes = count <= FEW_ROWS ? 6 : 5;
    rowBits = Long.SIZE - wordBytes * Byte.SIZE - COUNT_BITS;
  }

  void add(int offset, int keyLength) {
    rows[size] = pack(offset, keyLength, 0);
    words[size] = word(offset + firstDepth, keyLength - firstDepth, size);
    size++;
  }

  @Override
  public void addAll(RowLayout layout, int start, int end) {
    int row = size;
    for (int at = start; at < end; row++) {
      long head = layout.head(segment, at);
      int key = at + layout.keyOffset;
      rows[row] = pack(key, layout.keyLength(head), layout.payloadLength(head));
      words[row] = word(key + firstDepth, layout.keyLength(head) - firstDepth, row);
      at += layout.storedLength(head);
    }
    size = row;
  }

  /** The sign is flipped, since words sort as signed numbers. */
  private long word(int offset, int bytesLeft, int number) {
    return (KeyWords.of(segment, offset, bytesLeft, wordBytes, rowBits) | number) ^ Long.MIN_VALUE;
  }

  private static long pack(int first, int second, int third) {
    return first | (long) second << FIELD_BITS | (long) third << (2 * FIELD_BITS);
  }

  private static int field(long packed, int index) {
    return (int) (packed >>> (index * FIELD_BITS)) & MAX_BYTES;
  }

  @Override
  public void sort() {
    shared[0] = 0;
    sortWords(0, size, firstDepth);
    while (tieCount > 0) {
      long tie = ties[--tieCount];
      sort(field(tie, 0), field(tie, 1), field(tie, 2));
    }
  }

  @Override
  public Batch read(int from, Batch batch) {
    int count = Math.min(size - from, batch.capacity());
    for (int i = 0; i < count; i++) {
      long row = rowAt(from + i);
      batch.set(i, offsetOf(row), keyLengthOf(row), field(row, 2), shared[from + i]);
    }
    return batch.over(segment, count);
  }

  @Override
  public int size() {
    return size;
  }

  MemorySegment segment() {
    return segment;
  }

  @Override
  public int offset(int position) {
    return offsetOf(rowAt(position));
  }

  @Override
  public int keyLength(int position) {
    return keyLengthOf(rowAt(position));
  }

  int sharedBytes(int position) {
    return shared[position];
  }

  private void sort(int from, int to, int depth) {
    if (to - from == 2) {
      sortPair(from, depth);
      return;
    }
    loadWords(from, to, depth);
    sortWords(from, to, depth);
  }

  /**
   * Sorts words that were filled from {@code depth} on, and notes each group that they leave tied.
   */
  private void sortWords(int from, int to, int depth) {
    int at = depth;
    wordSort.sort(words, from, to, rowBits);
    while ((words[from] ^ words[to - 1]) >>> rowBits == 0 && count(words[from]) > wordBytes) {
      at = commonPrefix(from, to, at + wordBytes);
      loadWords(from, to, at);
      wordSort.sort(words, from, to, rowBits);
    }
    codeAndFindTies(from, to, at);
  }

  private void loadWords(int from, int to, int depth) {
    for (int i = from; i < to; i++) {
      int number = number(i);
      long row = rows[number];
      words[i] = word(offsetOf(row) + depth, keyLengthOf(row) - depth, number);
    }
  }

  /** No branch depends on where ties start or end. */
  private void codeAndFindTies(int from, int to, int at) {
    int top = tieCount;
    int start = from;
    long before = words[from];
    for (int i = from + 1; i < to; i++) {
      long word = words[i];
      long difference = word ^ before;
      int count = count(before);
      shared[i] = at + Math.min(Long.numberOfLeadingZeros(difference) >>> 3, count);
      int ends = (int) (-(difference >>> rowBits | (wordBytes + 1 - count)) >> 63);
      ties[top] = pack(start, i, at + wordBytes);
      top -= ends & (start + 1 - i) >> 31;
      start += (i - start) & ends;
      before = word;
    }
    if (to - start > 1) {
      ties[top++] = pack(start, to, at + wordBytes);
    }
    tieCount = top;
  }

  private void sortPair(int first, int depth) {
    long a = rowAt(first);
    long b = rowAt(first + 1);
    int at =
        KeyWords.shared(
            segment, offsetOf(a), offsetOf(b), depth, Math.min(keyLengthOf(a), keyLengthOf(b)));
    int order =
        KeyWords.byteOrEnd(segment, offsetOf(b), keyLengthOf(b), at)
            - KeyWords.byteOrEnd(segment, offsetOf(a), keyLengthOf(a), at);
    long swap = (words[first] ^ words[first + 1]) & (order >> 31);
    words[first] ^= swap;
    words[first + 1] ^= swap;
    shared[first + 1] = at;
  }

  private int commonPrefix(int from, int to, int depth) {
    int model = offset(from);
    int prefix = keyLength(from);
    for (int i = from + 1; i < to && prefix > depth; i++) {
      long row = rowAt(i);
      prefix =
          KeyWords.shared(segment, model, offsetOf(row), depth, Math.min(prefix, keyLengthOf(row)));
    }
    return prefix;
  }

  /** Returns how many rows were added before the one at a position. */
  int number(int position) {
    return (int) words[position] & ((1 << rowBits) - 1);
  }

  private long rowAt(int position) {
    return rows[number(position)];
  }

  private static int offsetOf(long row) {
    return field(row, 0);
  }

  private static int keyLengthOf(long row) {
    return field(row, 1);
  }

  private int count(long word) {
    return (int) (word >>> rowBits) & ((1 << COUNT_BITS) - 1);
  }
}
