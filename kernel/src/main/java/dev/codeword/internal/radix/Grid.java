package dev.codeword.internal.radix;

/**
 * Cuts the range of {@linkplain SplitterTree#word words} into cells, which are numbered in key
 * order. Each leading byte has cells of its own, of one width, over the words that start with it,
 * since a sign or a length sets those far apart. No step of finding a cell branches.
 */
final class Grid {
  static final int WORD_BITS = 60;

  private static final int LEADS = 1 << Byte.SIZE;

  /**
   * Three numbers for each leading byte. The first two are the range that is cut into cells; words
   * beyond it belong to the first and the last. The third has its first cell in the upper half, and
   * below that the bits that a cell spans.
   */
  private final long[] leads = new long[3 * LEADS];

  private final int cells;

  /**
   * Creates a grid over words that are in order. It has up to so many cells for each, a power of
   * two, and never parts words by their lowest {@code leastBits}.
   */
  Grid(long[] words, int cellsPerWord, int leastBits) {
    int cell = 0;
    for (int lead = 0, from = 0, to = 0; lead < LEADS; lead++, cell++, from = to) {
      while (to < words.length && leadOf(words[to]) == lead) {
        to++;
      }
      leads[3 * lead + 2] = (long) cell << Integer.SIZE;
      if (from < to) {
        long lowest = words[from] >>> leastBits << leastBits;
        long span = words[to - 1] - lowest;
        long most = (long) cellsPerWord * Integer.highestOneBit(to - from);
        int bits =
            Math.max(
                leastBits, Long.numberOfLeadingZeros(most - 1) - Long.numberOfLeadingZeros(span));
        leads[3 * lead] = lowest;
        leads[3 * lead + 1] = words[to - 1];
        leads[3 * lead + 2] |= bits;
        cell += (int) (span >>> bits);
      }
    }
    cells = cell;
  }

  int cellOf(long word) {
    int lead = 3 * leadOf(word);
    long place = leads[lead + 2];
    long lowest = leads[lead];
    long within = Math.min(Math.max(word, lowest), leads[lead + 1]) - lowest;
    return (int) (place >>> Integer.SIZE) + (int) (within >>> place);
  }

  /** Returns for each cell how many of some words lie in those before it, and last their number. */
  int[] starts(long[] words) {
    int[] starts = new int[cells + 1];
    for (long word : words) {
      starts[cellOf(word) + 1]++;
    }
    for (int cell = 0; cell < cells; cell++) {
      starts[cell + 1] += starts[cell];
    }
    return starts;
  }

  private static int leadOf(long word) {
    return (int) (word >>> (WORD_BITS - Byte.SIZE)) & (LEADS - 1);
  }
}
