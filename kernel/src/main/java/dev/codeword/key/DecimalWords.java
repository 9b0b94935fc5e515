package dev.codeword.key;

import static dev.codeword.key.DecimalCode.EXPONENT_ZERO;
import static dev.codeword.key.DecimalCode.LOW_HALF;
import static dev.codeword.key.DecimalCode.ZERO;
import static dev.codeword.key.Words.EACH_BYTE;
import static dev.codeword.key.Words.FIRST_BYTE;
import static dev.codeword.key.Words.HIGH_BITS;

/** Works on all digits of a {@link DecimalCode} at once, where they fit a word. */
final class DecimalWords {
  private DecimalWords() {}

  /**
   * Returns the base-100 digits of a number below 100^4, a byte each. It divides by multiplying
   * with reciprocals, the second time in both halves of a word at once.
   */
  static long fourDigits(long number) {
    long halves = number + ((number * 109_951_163) >>> 40) * ((1L << Integer.SIZE) - 10_000);
    long pairs = halves + ((halves * 10_486) >>> 20 & 0x7F_0000_007FL) * (0x100 - 100);
    return (pairs | pairs >>> Short.SIZE) & LOW_HALF;
  }

  /** Returns the length of a code with a plain header that starts a word, or 9 if it is longer. */
  static int lengthIn(long word) {
    return (lastBitIn(positive(word)) >>> 3) + 1;
  }

  /** Returns whether a word starts with zero's code, in either direction. */
  static boolean isZero(long word) {
    return positive(word) >>> FIRST_BYTE == ZERO;
  }

  private static long positive(long word) {
    return word ^ (~word >> 63);
  }

  /** Returns where the last digit's lowest bit lies, counting from a word's highest. */
  private static int lastBitIn(long positive) {
    return Long.numberOfLeadingZeros(~positive & (EACH_BYTE >>> Byte.SIZE));
  }

  /**
   * Returns whether a word starts with a code, not of zero, whose digits lie within seven base-100
   * places that end so far behind the point. That is from 0 to half of {@link
   * DecimalCode#ONE_WORD_SCALE}.
   */
  static boolean isShort(long word, int place) {
    int shift = shiftIn(word, place);
    return shift >= Byte.SIZE && shift + lastBitIn(positive(word)) < Long.SIZE + Byte.SIZE;
  }

  private static int shiftIn(long word, int place) {
    return (EXPONENT_ZERO + Long.BYTES - place - (int) (positive(word) >>> FIRST_BYTE)) * Byte.SIZE;
  }

  /** Returns the bytes of those seven places of a short code, below a sign bit. */
  static long digitsIn(long word, int place) {
    long code = positive(word) & (Long.MIN_VALUE >> lastBitIn(positive(word)));
    return code << Byte.SIZE >>> shiftIn(word, place) | (~word & Long.MIN_VALUE);
  }

  /** Returns 0 if all of such digits are below 100. */
  static long excessIn(long digits) {
    return ((digits >>> 1 & ~HIGH_BITS) + 28 * EACH_BYTE) & HIGH_BITS;
  }

  /** The first of three steps from such digits to their number: two of them in each 16 bits. */
  static long pairsOf(long digits) {
    return (digits >>> 1 & 0x007F_007F_007F_007FL)
        + (digits >>> 9 & 0x007F_007F_007FL) * 100
        + (digits & Long.MIN_VALUE);
  }

  static long foursOf(long pairs) {
    return pairs - (pairs >>> 16 & 0x7FFF_0000_FFFFL) * (0x1_0000 - 10_000);
  }

  static long valueOf(long fours) {
    long sign = -(fours >>> 63);
    return (((fours >>> Integer.SIZE & Integer.MAX_VALUE) * 100_000_000 + (fours & LOW_HALF))
            ^ sign)
        - sign;
  }

  /** Returns whether neither the first nor the last digit of a short code is 0. */
  static boolean isShortest(long word) {
    long positive = positive(word);
    return (positive >>> (FIRST_BYTE - Byte.SIZE) & 0xFE) != 0
        && (positive >>> (-lengthIn(word) * Byte.SIZE) & 0xFF) != 0;
  }
}
