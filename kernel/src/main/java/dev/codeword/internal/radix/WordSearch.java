package dev.codeword.internal.radix;

import java.util.Arrays;

/**
 * Finds where words fall among sorted ones. A word's cell in a {@link Grid} narrows the search, to
 * one step if the words are spread evenly. No step branches.
 */
final class WordSearch {
  /** {@link #classify} takes words in groups of this many, whose searches overlap. */
  static final int GROUP = 4;

  /** With so many, evenly spread words seldom share a cell. */
  private static final int CELLS_PER_WORD = 16;

  /** This part of the words may lie in cells that take more steps than usual. */
  private static final int CROWDED_SHARE = 12;

  /** The words, padded to a power of two with a value above all that no search runs past. */
  private final long[] sorted;

  private final Grid grid;

  /** For each cell, the number of words below it, and in the upper half the number in it. */
  private final int[] cells;

  /** The first step of a binary search that covers all but the fullest few cells. */
  private final int usualStep;

  /** Takes words that are distinct and in order. */
  WordSearch(long[] words) {
    int count = words.length;
    sorted = Arrays.copyOf(words, 4 * Integer.highestOneBit(count));
    Arrays.fill(sorted, count, sorted.length, Long.MAX_VALUE);
    grid = new Grid(words, CELLS_PER_WORD, 0);
    cells = grid.starts(words);
    int[] crowds = new int[count];
    for (int cell = 0; cell < cells.length - 1; cell++) {
      int crowd = cells[cell + 1] - cells[cell];
      Arrays.fill(crowds, cells[cell], cells[cell + 1], crowd);
      cells[cell] |= crowd << Short.SIZE;
    }
    Arrays.sort(crowds);
    usualStep = Integer.highestOneBit(crowds[count - 1 - count / CROWDED_SHARE]);
  }

  /**
   * Gives each word the target of its outcome: twice the number of sorted words below it, plus 1 if
   * it is one of them.
   */
  void classify(long[] words, int[] buckets, int rows, int[] targets) {
    for (int i = 0; i < rows; i++) {
      buckets[i] = cells[grid.cellOf(words[i])];
    }
    Arrays.fill(buckets, rows, Math.ceilDiv(rows, GROUP) * GROUP, 0);
    long[] sorted = this.sorted;
    for (int i = 0; i < rows; i += GROUP) {
      int crowd = (buckets[i] | buckets[i + 1] | buckets[i + 2] | buckets[i + 3]) >>> Short.SIZE;
      int belowA = (char) buckets[i];
      int belowB = (char) buckets[i + 1];
      int belowC = (char) buckets[i + 2];
      int belowD = (char) buckets[i + 3];
      for (int step = Integer.highestOneBit(crowd | usualStep); step != 0; step >>>= 1) {
        belowA = advance(sorted, belowA, step, words[i]);
        belowB = advance(sorted, belowB, step, words[i + 1]);
        belowC = advance(sorted, belowC, step, words[i + 2]);
        belowD = advance(sorted, belowD, step, words[i + 3]);
      }
      buckets[i] = belowA;
      buckets[i + 1] = belowB;
      buckets[i + 2] = belowC;
      buckets[i + 3] = belowD;
    }
    for (int i = 0; i < rows; i++) {
      buckets[i] = targets[2 * buckets[i] + (int) ((sorted[buckets[i]] - words[i] - 1) >>> 63)];
    }
  }

  /** The mask spares a bounds check, and keeps the unused end of a last group harmless. */
  private static int advance(long[] sorted, int below, int step, long word) {
    long probe = sorted[(below + step - 1) & (sorted.length - 1)];
    return below + (step & (int) ((probe - word) >> 63));
  }
}
