package dev.codeword.internal.radix;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.load.RowLayout;
import dev.codeword.internal.load.Stretch;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * Puts the rows of a stretch in the order of their buckets, by way of a copy. A page fits a cache,
 * so this costs far less than fetching each row from a random place later. It is for one thread.
 */
final class Clusterer {
  /** Rows classified together; their words stay in L1. */
  private static final int BURST = 64 * WordSearch.GROUP;

  private static final int MIN_COPY_BYTES = 4096;

  /** A tally counts rows in its upper half and their bytes in its lower. */
  private static final long ONE_ROW = 1L << Integer.SIZE;

  private final Arena arena;
  private final int copyBytes;
  private final long[] words = new long[BURST];
  private final int[] starts = new int[BURST + 1];
  private final int[] targets = new int[BURST];
  private final int[] nested = new int[BURST];
  private long[] tallies = {};
  private int[] positions = {};
  private char[] bucketOfRow = {};
  private MemorySegment copy = MemorySegment.NULL;

  /** The lengths of the stretch's rows, less 1, ORed. */
  private int lengthBits;

  Clusterer(Arena arena, int pageBytes) {
    this.arena = arena;
    copyBytes = Math.max(pageBytes, MIN_COPY_BYTES);
  }

  /** Returns the memory for stretches in pages of up to this size. */
  static long bytesNeeded(int pageBytes) {
    long bursts = (long) BURST * (Long.BYTES + 3 * Integer.BYTES);
    return Math.max(pageBytes, MIN_COPY_BYTES)
        + Bytes.SLACK
        + (long) pageBytes / Long.BYTES * Character.BYTES
        + bursts;
  }

  static int rowsIn(long tally) {
    return (int) (tally >>> Integer.SIZE);
  }

  static int bytesIn(long tally) {
    return (int) tally;
  }

  /** Returns room for a page and slack, which is free between calls. */
  MemorySegment buffer() {
    if (copy.byteSize() == 0) {
      copy = arena.allocate((long) copyBytes + Bytes.SLACK, Long.BYTES);
    }
    return copy;
  }

  /** Clusters a stretch stably, and lends the tallies of so many buckets. */
  long[] cluster(Stretch stretch, Splitters splitters, int buckets) {
    if (tallies.length < buckets) {
      tallies = new long[buckets];
      positions = new int[buckets];
    }
    int mostRows = Math.min(stretch.rows(), stretch.bytes() / Long.BYTES);
    if (bucketOfRow.length < mostRows) {
      bucketOfRow = new char[Math.min(2 * mostRows, copyBytes / Long.BYTES)];
    }
    Arrays.fill(tallies, 0, buckets, 0);
    Stretch source = stretch.bytes() > copyBytes ? stretch : copyOf(stretch);
    if (!classify(source, splitters)) {
      for (int bucket = 0, at = stretch.start(); bucket < buckets; bucket++) {
        positions[bucket] = at;
        at += bytesIn(tallies[bucket]);
      }
      scatter(source, stretch.page());
    }
    return tallies;
  }

  /**
   * A bulk copy streams a page in faster than a walk from row to row. A longer stretch is one row.
   */
  private Stretch copyOf(Stretch stretch) {
    MemorySegment.copy(stretch.page(), stretch.start(), buffer(), 0, stretch.bytes());
    return new Stretch(copy, stretch.layout(), 0, stretch.bytes(), stretch.rows());
  }

  /** Notes and tallies each row's bucket, and returns whether the buckets are in order as it is. */
  private boolean classify(Stretch stretch, Splitters splitters) {
    if (splitters.tryBareBuckets(stretch, bucketOfRow)) {
      return tallyBare(stretch.bytes() / stretch.layout().width(), stretch.layout().width());
    }
    boolean clustered = true;
    lengthBits = 0;
    for (int at = stretch.start(), row = 0, before = 0; at < stretch.end(); ) {
      int rows = readWords(stretch, at, splitters);
      splitters.classify(words, targets, rows);
      if (splitters.isNested()) {
        descend(stretch.page(), stretch.layout(), rows, splitters);
      }
      clustered = clustered && rise(before, rows);
      before = targets[rows - 1];
      tally(row, rows);
      at = starts[rows];
      row += rows;
    }
    return clustered;
  }

  private boolean tallyBare(int rows, int width) {
    long one = ONE_ROW + width;
    for (int row = 0; row < rows; row++) {
      tallies[bucketOfRow[row]] += one;
    }
    lengthBits = width - 1;
    int row = 1;
    while (row < rows && bucketOfRow[row - 1] <= bucketOfRow[row]) {
      row++;
    }
    return row >= rows;
  }

  /** Finds the words and the starts of a burst of rows, and returns their number. */
  private int readWords(Stretch stretch, int start, Splitters splitters) {
    RowLayout layout = stretch.layout();
    int width = layout.width();
    int rows = Math.min(BURST, (stretch.end() - start) / width);
    if (!layout.isBare() || !splitters.tryBareWords(stretch.page(), layout, start, rows, words)) {
      return walk(stretch.page(), layout, start, stretch.end(), splitters);
    }
    for (int row = 0; row <= rows; row++) {
      starts[row] = start + row * width;
    }
    return rows;
  }

  private int walk(MemorySegment page, RowLayout layout, int start, int end, Splitters splitters) {
    int rows = 0;
    int at = start;
    for (; rows < BURST && at < end; rows++) {
      long head = layout.head(page, at);
      words[rows] = splitters.word(page, at + layout.keyOffset, layout.keyLength(head));
      starts[rows] = at;
      at += layout.storedLength(head);
    }
    starts[rows] = at;
    return rows;
  }

  /** Takes all rows that are at nodes a step further, again and again. Their steps overlap. */
  private void descend(MemorySegment page, RowLayout layout, int rows, Splitters splitters) {
    int count = 0;
    for (int row = 0; row < rows; row++) {
      nested[count] = row;
      count += targets[row] >>> 31;
    }
    while (count > 0) {
      int left = 0;
      for (int i = 0; i < count; i++) {
        int row = nested[i];
        int keyLength = layout.keyLength(layout.head(page, starts[row]));
        int target =
            splitters.descend(~targets[row], page, starts[row] + layout.keyOffset, keyLength);
        targets[row] = target;
        nested[left] = row;
        left += target >>> 31;
      }
      count = left;
    }
  }

  private boolean rise(int before, int rows) {
    int steps = targets[0] - before;
    for (int i = 1; i < rows; i++) {
      steps |= targets[i] - targets[i - 1];
    }
    return steps >= 0;
  }

  private void tally(int firstRow, int rows) {
    int bits = lengthBits;
    for (int i = 0; i < rows; i++) {
      int length = starts[i + 1] - starts[i];
      tallies[targets[i]] += ONE_ROW + length;
      bucketOfRow[firstRow + i] = (char) targets[i];
      bits |= length - 1;
    }
    lengthBits = bits;
  }

  private void scatter(Stretch stretch, MemorySegment target) {
    if (lengthBits < Long.BYTES) {
      scatterWords(stretch.page(), stretch.start(), stretch.bytes() / Long.BYTES, target);
    } else if (stretch.layout() == RowLayout.PAIR) {
      scatterPairs(stretch.page(), stretch.bytes() / RowLayout.PAIR_BYTES, target);
    } else if (lengthBits < 2 * Long.BYTES) {
      scatterTwoWords(stretch.page(), stretch.layout(), stretch.start(), stretch.end(), target);
    } else {
      scatterRows(stretch.page(), stretch.layout(), stretch.start(), stretch.end(), target);
    }
  }

  private void scatterWords(MemorySegment page, int start, int rows, MemorySegment target) {
    for (int row = 0; row < rows; row++) {
      Bytes.setLong(
          target, claim(row, Long.BYTES), Bytes.getLong(page, start + (long) row * Long.BYTES));
    }
  }

  private void scatterPairs(MemorySegment page, int rows, MemorySegment target) {
    for (int row = 0; row < rows; row++) {
      long at = (long) row * RowLayout.PAIR_BYTES;
      long place = claim(row, RowLayout.PAIR_BYTES);
      Bytes.setLong(target, place, Bytes.getLong(page, at));
      Bytes.setLong(target, place + Long.BYTES, Bytes.getLong(page, at + Long.BYTES));
    }
  }

  private void scatterTwoWords(
      MemorySegment page, RowLayout layout, int start, int end, MemorySegment target) {
    for (int at = start, row = 0, length; at < end; at += length, row++) {
      long head = Bytes.getLong(page, at);
      length = layout.storedLength(head);
      long place = claim(row, length);
      Bytes.setLong(target, place, head);
      Bytes.setLong(
          target,
          place + length - Long.BYTES,
          Bytes.getLong(page, (long) at + length - Long.BYTES));
    }
  }

  /**
   * Not a byte may be written behind a row. Words that would reach too far overlap the ones before,
   * which takes no branch. As a method of its own, that copy would be too large to be inlined.
   */
  private void scatterRows(
      MemorySegment page, RowLayout layout, int start, int end, MemorySegment target) {
    for (int at = start, row = 0, length; at < end; at += length, row++) {
      length = layout.storedLength(Bytes.getLong(page, at));
      int place = claim(row, length);
      if (length > Bytes.BULK_BYTES + Long.BYTES) {
        MemorySegment.copy(page, at, target, place, length);
        continue;
      }
      long last = (long) length - Long.BYTES;
      long first = 0;
      do {
        long second = Math.min(first + 8, last);
        long third = Math.min(first + 16, last);
        Bytes.setLong(target, place + first, Bytes.getLong(page, at + first));
        Bytes.setLong(target, place + second, Bytes.getLong(page, at + second));
        Bytes.setLong(target, place + third, Bytes.getLong(page, at + third));
        first += 24;
      } while (first < last);
      Bytes.setLong(target, place + last, Bytes.getLong(page, at + last));
    }
  }

  /** Returns the new place of a row. */
  private int claim(int row, int length) {
    int bucket = bucketOfRow[row];
    int place = positions[bucket];
    positions[bucket] = place + length;
    return place;
  }
}
