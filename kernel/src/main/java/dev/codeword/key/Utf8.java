package dev.codeword.key;

import static dev.codeword.key.Words.EACH_BYTE;
import static dev.codeword.key.Words.FIRST_BYTE;
import static dev.codeword.key.Words.HIGH_BITS;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codeword.internal.bytes.Bytes;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;

/** Checks UTF-8 eight bytes at a step, whatever the script. */
final class Utf8 {
  private static final long LOW_BITS = ~HIGH_BITS;

  private Utf8() {}

  /**
   * Returns 0 if each byte of a word is right, given the word before it. A text starts behind a
   * word of zeros, and ends before a zero byte.
   */
  static long errors(long before, long word) {
    long last = word >>> Byte.SIZE | before << FIRST_BYTE;
    long afterLead = last & last << 1;
    long continuing = word & ~(word << 1);
    long overlong = afterLead & ~((last & (0x3E * EACH_BYTE)) + LOW_BITS);
    long either = before | word;
    boolean pairsOnly = (either & either << 1 & either << 2 & HIGH_BITS) == 0;
    long others = pairsOnly ? continuing ^ afterLead : longerErrors(before, word, last, continuing);
    return (overlong | others) & HIGH_BITS;
  }

  /** Checks for sequences of three and four bytes too. */
  private static long longerErrors(long before, long word, long last, long continuing) {
    long second = word >>> 16 | before << 48;
    long third = word >>> 24 | before << 40;
    long afterLead = last & last << 1;
    long expected =
        afterLead
            | (second & second << 1 & second << 2)
            | (third & third << 1 & third << 2 & third << 3);
    long nibble = last & (0x0F * EACH_BYTE);
    // E0 takes no second byte below A0, and ED none from A0 on.
    long banned = (word >>> 5 & EACH_BYTE) * 0x0D;
    long ofThree = ~(last << 3) & ~((nibble ^ banned) + LOW_BITS);
    // The planes run from 1 to 16.
    long plane = nibble << 2 | (word >>> 4 & (3 * EACH_BYTE));
    long ofFour = last << 3 & (~(plane + LOW_BITS) | (plane + (0x6F * EACH_BYTE)));
    return (continuing ^ expected) | (afterLead & last << 2 & (ofThree | ofFour));
  }

  /** Returns whether a range is UTF-8. The array has a word of slack behind it. */
  static boolean isValid(byte[] bytes, int from, int to) {
    long errors = 0;
    long before = 0;
    int at = from;
    for (; at <= to - Long.BYTES; at += Long.BYTES) {
      long word = Words.get(bytes, at);
      errors |= errors(before, word);
      before = word;
    }
    return (errors | errors(before, Words.get(bytes, at) & Words.firstBytes(to - at))) == 0;
  }

  /** Returns whether each of some strings that lie end to end is UTF-8. */
  static boolean areValid(byte[] bytes, int[] offsets, int count) {
    int end = offsets[count];
    if (isAscii(bytes, offsets[0], end)) {
      return true;
    }
    int split = 0;
    for (int i = 1; i < count && offsets[i] < end; i++) {
      split |= bytes[offsets[i]] & ~(bytes[offsets[i]] << 1);
    }
    return (split & 0x80) == 0 && isValid(bytes, offsets[0], end);
  }

  /** Returns whether a range is ASCII. The array has a word of slack behind it. */
  static boolean isAscii(byte[] bytes, int from, int to) {
    int words = (to - from) >>> 3;
    long bits = Words.get(bytes, from + words * Long.BYTES) & Words.firstBytes((to - from) & 7);
    for (int i = 0; i < words && (bits & HIGH_BITS) == 0; i++) {
      bits |= Bytes.wordAt(bytes, from + i * Long.BYTES);
    }
    return (bits & HIGH_BITS) == 0;
  }

  /** Returns where the first sequence that is not UTF-8 starts, or -1. This is slow. */
  static int firstInvalid(byte[] bytes, int from, int to) {
    ByteBuffer text = ByteBuffer.wrap(bytes, from, to - from);
    boolean invalid =
        UTF_8.newDecoder().decode(text, CharBuffer.allocate(to - from), true).isError();
    return invalid ? text.position() : -1;
  }
}
