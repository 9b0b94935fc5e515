package dev.codeword.internal.radix;

import java.util.Arrays;

/**
 * Sorts words in the cache as signed numbers, by counting. It needs no vector unit, and hardly a
 * branch that depends on the data.
 *
 * <p>Digits are counted from the top, passing over bits that all words share, until they are likely
 * to tell the words apart: two for random words, and more for text. One pass for each then orders
 * the words, last digit first. One digit does if the words rise within each of its values. Words
 * that agree in all those digits are sorted the same way.
 */
final class WordSort {
  /** The heap that a word takes beside itself: its copy, and a share of the counts. */
  static final int BYTES_PER_WORD = Long.BYTES + 2 * Integer.BYTES;

  /** Up to so many words, comparing them takes fewer instructions. */
  private static final int FEW = 32;

  private static final int MIN_DIGIT_BITS = 6;

  /** A table of counts, and the lines that a pass writes to, stay in L1 and L2. */
  private static final int MAX_DIGIT_BITS = 11;

  private static final int MAX_DIGITS = 6;

  /** Digits suffice when they leave a word tied with another this seldom. */
  private static final double TIE_CHANCE = 1.0 / 8;

  private static final int PROBED_WORDS = 128;

  /** Words in no order rise so often in a row once in a thousand times. */
  private static final int MIN_RISES = 10;

  /** A small sort would feel even the allocation of empty arrays. */
  static final int[] NO_COUNTS = {};

  static final long[] NO_WORDS = {};
  private static final int[][] NO_DIGITS = {};

  private long[] spare = NO_WORDS;
  private int[][] counts = NO_DIGITS;

  /** Sorts a range in which words that are equal above their {@code low} bits are in order. */
  void sort(long[] words, int from, int to, int low) {
    if (to - from <= FEW) {
      FewWords.sort(words, from, to);
    } else if (nextDescent(words, from + 1, to) < to) {
      count(words, from, to, low);
    }
  }

  private void count(long[] words, int from, int to, int low) {
    if (spare.length < words.length) {
      spare = new long[words.length];
      counts = new int[MAX_DIGITS][];
      Arrays.fill(counts, NO_COUNTS);
    }
    int size = to - from;
    int bits =
        Math.clamp(
            Integer.SIZE - Integer.numberOfLeadingZeros(size) - 2, MIN_DIGIT_BITS, MAX_DIGIT_BITS);
    long varying = varyingBits(words, from, to) >>> low << low;
    // A byte for each digit's shift, the last one lowest.
    long shifts = 0;
    int digits = 0;
    for (double ties = size; varying != 0 && ties > TIE_CHANCE && digits < MAX_DIGITS; digits++) {
      int shift = Math.max(low, Long.SIZE - Long.numberOfLeadingZeros(varying) - bits);
      if (counts[digits].length < 1 << bits) {
        counts[digits] = new int[1 << bits];
      }
      boolean suffices =
          digits == 0
              && size >= 4 * PROBED_WORDS
              && risesWithinDigit(words, from, shift, (1 << bits) - 1, counts[0]);
      ties *= tally(words, from, to, shift, (1 << bits) - 1, counts[digits]) * (suffices ? 0 : 1);
      varying &= ~(-1L << shift);
      shifts = shifts << Byte.SIZE | shift;
    }
    int lastShift = (int) shifts & 0xFF;
    for (int pass = 0; pass < digits; pass++, shifts >>>= Byte.SIZE) {
      boolean back = pass % 2 == 1;
      scatter(
          back ? spare : words,
          back ? words : spare,
          from,
          to,
          (int) shifts & 0xFF,
          (1 << bits) - 1,
          counts[digits - 1 - pass]);
    }
    if (digits % 2 == 1) {
      System.arraycopy(spare, from, words, from, size);
    }
    if (varying != 0) {
      sortTies(words, from, to, low, lastShift);
    }
  }

  /**
   * Returns whether many first words have the digit of an earlier one, and none is below that. So
   * it is with events that arrive in time and are sorted by their source first, and with
   * duplicates.
   */
  private static boolean risesWithinDigit(
      long[] words, int from, int shift, int mask, int[] latest) {
    for (int i = from + PROBED_WORDS - 1; i >= from; i--) {
      latest[(int) (words[i] >>> shift) & mask] = i;
    }
    int repeats = 0;
    int descents = 0;
    for (int i = from; i < from + PROBED_WORDS; i++) {
      int digit = (int) (words[i] >>> shift) & mask;
      repeats += (latest[digit] - i) >>> 31;
      descents += words[i] < words[latest[digit]] ? 1 : 0;
      latest[digit] = i;
    }
    return repeats >= MIN_RISES && descents == 0;
  }

  private static long varyingBits(long[] words, int from, int to) {
    long first = words[from];
    long varying = 0;
    for (int i = from; i < to; i++) {
      varying |= words[i] ^ first;
    }
    return varying;
  }

  /** Finds where the words with each value of a digit start. Returns the chance that two agree. */
  private static double tally(long[] words, int from, int to, int shift, int mask, int[] starts) {
    Arrays.fill(starts, 0, mask + 1, 0);
    for (int i = from; i < to; i++) {
      starts[(int) (words[i] >>> shift) & mask]++;
    }
    // Negative words come first.
    int sign = (int) (Long.MIN_VALUE >>> shift) & mask;
    long pairs = 0;
    for (int digit = 0, at = from; digit <= mask; digit++) {
      int count = starts[digit ^ sign];
      starts[digit ^ sign] = at;
      at += count;
      pairs += (long) count * count;
    }
    double size = to - from;
    return (pairs - size) / (size * size);
  }

  private static void scatter(
      long[] source, long[] target, int from, int to, int shift, int mask, int[] starts) {
    for (int i = from; i < to; i++) {
      long word = source[i];
      target[starts[(int) (word >>> shift) & mask]++] = word;
    }
  }

  /** Sorts each group of words that agree above a shift and are not in order. */
  private void sortTies(long[] words, int from, int to, int low, int shift) {
    for (int i = from + 1; (i = nextDescent(words, i, to)) < to; ) {
      long digits = words[i] >>> shift;
      int start = i - 1;
      while (start > from && words[start - 1] >>> shift == digits) {
        start--;
      }
      do {
        i++;
      } while (i < to && words[i] >>> shift == digits);
      sort(words, start, i, low);
    }
  }

  private static int nextDescent(long[] words, int from, int to) {
    int i = from;
    while (i < to && words[i - 1] <= words[i]) {
      i++;
    }
    return i;
  }
}
