package dev.codeword.internal.radix;

import java.util.Arrays;

/**
 * Finds where words of {@link #WORD_BITS} fall among sorted ones. Each leading byte has a table of
 * cells over the words that start with it, since a sign or a length sets those far apart. A cell
 * narrows the search, to one step if the words are spread evenly. No step branches.
 */
final class WordSearch {
  static final int WORD_BITS = 60;

  /** {@link #classify} takes words in groups of this many, whose searches overlap. */
  static final int GROUP = 4;

  /** With so many, evenly spread words seldom share a cell. */
  private static final int CELLS_PER_WORD = 16;

  /** This part of the words may lie in cells that take more steps than usual. */
  private static final int CROWDED_SHARE = 12;

  private static final int LEADS = 1 << Byte.SIZE;

  /** The words, padded to a power of two with a value above all that no search runs past. */
  private final long[] sorted;

  /**
   * Three numbers for each leading byte. The first two are the range that is cut into cells; words
   * beyond it belong to the first and the last. The third has its first cell in the upper half, and
   * below that the bits that a cell spans.
   */
  private final long[] leads = new long[3 * LEADS];

  /** For each cell, the number of words below it, and in the upper half the number in it. */
  private final int[] cells;

  /** The first step of a binary search that covers all but the fullest few cells. */
  private final int usualStep;

  /** Takes words that are distinct and in order. */
  WordSearch(long[] words) {
    int count = words.length;
    sorted = Arrays.copyOf(words, 4 * Integer.highestOneBit(count));
    Arrays.fill(sorted, count, sorted.length, Long.MAX_VALUE);
    cells = new int[LEADS + CELLS_PER_WORD * count];
    int[] crowds = new int[count];
    for (int lead = 0, cell = 0, from = 0, to = 0; lead < LEADS; lead++, from = to) {
      while (to < count && leadOf(words[to]) == lead) {
        to++;
      }
      leads[3 * lead + 2] = (long) cell << Integer.SIZE;
      if (from == to) {
        cells[cell++] = from;
      } else {
        cell = addCells(lead, from, to, cell, crowds);
      }
    }
    Arrays.sort(crowds);
    usualStep = Integer.highestOneBit(crowds[count - 1 - count / CROWDED_SHARE]);
  }

  /** Notes how full each word's cell is, and returns where the next lead's cells start. */
  private int addCells(int lead, int from, int to, int firstCell, int[] crowds) {
    int most = CELLS_PER_WORD * Integer.highestOneBit(to - from);
    leads[3 * lead] = sorted[from];
    leads[3 * lead + 1] = sorted[to - 1];
    leads[3 * lead + 2] |=
        Math.max(
            0,
            Long.numberOfLeadingZeros(most - 1)
                - Long.numberOfLeadingZeros(sorted[to - 1] - sorted[from]));
    int cell = firstCell;
    for (int below = from, next = from; below < to; below = next) {
      int own = cellOf(sorted[below]);
      while (next < to && cellOf(sorted[next]) == own) {
        next++;
      }
      Arrays.fill(cells, cell, own, below);
      cells[own] = below | (next - below) << Short.SIZE;
      Arrays.fill(crowds, below, next, next - below);
      cell = own + 1;
    }
    return cell;
  }

  /**
   * Gives each word the target of its outcome: twice the number of sorted words below it, plus 1 if
   * it is one of them.
   */
  void classify(long[] words, int[] buckets, int rows, int[] targets) {
    for (int i = 0; i < rows; i++) {
      buckets[i] = cells[cellOf(words[i])];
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

  private static int leadOf(long word) {
    return (int) (word >>> (WORD_BITS - Byte.SIZE)) & (LEADS - 1);
  }

  private int cellOf(long word) {
    int lead = 3 * leadOf(word);
    long place = leads[lead + 2];
    long lowest = leads[lead];
    long within = Math.min(Math.max(word, lowest), leads[lead + 1]) - lowest;
    return (int) (place >>> Integer.SIZE) + (int) (within >>> place);
  }
}
