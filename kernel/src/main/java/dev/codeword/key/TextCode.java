package dev.codeword.key;

import static dev.codeword.key.Words.EACH_BYTE;
import static dev.codeword.key.Words.FIRST_BYTE;
import static dev.codeword.key.Words.HIGH_BITS;

import dev.codeword.internal.bytes.Bytes;
import java.lang.foreign.MemorySegment;

/**
 * Text is its UTF-8 with 2 added to every byte, and then the terminator {@code 01}. UTF-8 has no
 * byte above {@code F4}, so nothing overflows and nothing needs an escape.
 */
final class TextCode {
  static final int TERMINATOR = 0x01;

  /** The most that one {@code char} takes; a surrogate pair takes four bytes for two. */
  static final int MAX_BYTES_PER_CHAR = 3;

  private static final int SHIFT = 2;

  private TextCode() {}

  /** Writes the first {@code length} chars of a text and returns the end. */
  static int write(byte[] out, int at, Column column, CharSequence text, int length) {
    int flip = (int) column.flip;
    for (int i = 0; i < length; i++) {
      char c = text.charAt(i);
      if (c >= 0x80) {
        return writeRest(out, at + i, column, text, i, length);
      }
      out[at + i] = (byte) ((c + SHIFT) ^ flip);
    }
    return terminate(out, at + length, flip);
  }

  private static int writeRest(
      byte[] out, int start, Column column, CharSequence text, int from, int length) {
    int flip = (int) column.flip;
    int at = start;
    int i = from;
    while (i < length) {
      char c = text.charAt(i);
      if (c < 0x800) {
        // One byte or two, without a branch, since most scripts mix them.
        int two = (0x7F - c) >>> 31;
        out[at + two] = (byte) (((0x80 | (c & 0x3F)) + SHIFT) ^ flip);
        out[at] = (byte) (((c >> (6 * two) | (0xC0 & -two)) + SHIFT) ^ flip);
        at += 1 + two;
        i++;
        continue;
      }
      int point = Character.codePointAt(text, i);
      if (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE) {
        throw column.refuse(
            "cannot hold the unpaired surrogate U+%04X at index %d; text must be whole characters"
                .formatted(point, i));
      }
      int trailing = point < 0x10000 ? 2 : 3;
      int lead = 0xFF80 >> trailing;
      out[at++] = (byte) (((lead | point >> (6 * trailing)) + SHIFT) ^ flip);
      for (int shift = 6 * (trailing - 1); shift >= 0; shift -= 6) {
        out[at++] = (byte) (((0x80 | (point >> shift & 0x3F)) + SHIFT) ^ flip);
      }
      i += Character.charCount(point);
    }
    return terminate(out, at, flip);
  }

  /** Encodes the UTF-8 that stands at {@code at} where it is, and returns the end. */
  static int encodeInPlace(byte[] out, int at, Column column, int length) {
    int end = at + length;
    if (!Utf8.isAscii(out, at, end) && !Utf8.isValid(out, at, end)) {
      int invalid = Utf8.firstInvalid(out, at, end);
      throw notUtf8(column, out[invalid], Integer.toString(invalid - at));
    }
    return writeValid(out, at, out, at, length, column.flip);
  }

  static IllegalArgumentException notUtf8(Column column, byte invalid, String place) {
    return column.refuse(
        "cannot hold invalid UTF-8 (0x%02X at byte %s); a bytes column takes anything"
            .formatted(invalid, place));
  }

  /**
   * Writes UTF-8 that has three words of slack behind it, as the target has, and returns the end.
   */
  static int writeValid(byte[] out, int at, byte[] utf8, int from, int length, long flip) {
    int i = 0;
    // In little-endian words a carry goes to the later bytes, so junk behind a text does no harm.
    do {
      Bytes.setWordAt(out, at + i, (Bytes.wordAt(utf8, from + i) + SHIFT * EACH_BYTE) ^ flip);
      Bytes.setWordAt(
          out, at + i + 8, (Bytes.wordAt(utf8, from + i + 8) + SHIFT * EACH_BYTE) ^ flip);
      Bytes.setWordAt(
          out, at + i + 16, (Bytes.wordAt(utf8, from + i + 16) + SHIFT * EACH_BYTE) ^ flip);
      i += 24;
    } while (i < length);
    return terminate(out, at + length, (int) flip);
  }

  /** Takes the shift from each byte. A borrow goes to the later bytes, and so harms no text. */
  private static long unshifted(long word) {
    return Long.reverseBytes(Long.reverseBytes(word) - SHIFT * EACH_BYTE);
  }

  /**
   * Writes a text's bytes, unchecked, to {@code out}, which has two words of slack. Returns their
   * number, or {@code left} if there is no terminator within so many bytes.
   */
  static int readToTerminator(
      MemorySegment key, long offset, int left, long flip, byte[] out, int at) {
    // Stepping by what was found would make each step's loads wait for the step before.
    for (int i = 0; ; i += 16) {
      long first = Bytes.getLongOrLess(key, offset + i) ^ flip;
      long second = Bytes.getLongOrLess(key, offset + i + 8) ^ flip;
      Bytes.setWordAt(out, at + i, first - SHIFT * EACH_BYTE);
      Bytes.setWordAt(out, at + i + 8, second - SHIFT * EACH_BYTE);
      int bits = bitsBeforeTerminator(first);
      int found = (bits + (bitsBeforeTerminator(second) & -(bits >>> 6))) >>> 3;
      if (Math.min(found - 15, left - i - 16) <= 0) {
        return Math.min(i + found, left);
      }
    }
  }

  /**
   * Returns 64 if a little-endian word has no terminator, and else 7 more than the bits before it.
   */
  private static int bitsBeforeTerminator(long word) {
    long zeroed = word ^ (TERMINATOR * EACH_BYTE);
    return Long.numberOfTrailingZeros((zeroed - EACH_BYTE) & ~zeroed & HIGH_BITS);
  }

  /** Writes a field's UTF-8 to {@code out}, and no byte more, and returns its length. */
  static int read(Field field, byte[] out, int at) {
    int length = field.length - 1;
    long errors = 0;
    long before = 0;
    int i = 0;
    // A byte below the shift turns into FE or FF, which is no UTF-8.
    for (; i <= length - Long.BYTES; i += Long.BYTES) {
      long word = unshifted(field.word(i));
      Words.set(out, at + i, word);
      errors |= Utf8.errors(before, word);
      before = word;
    }
    int rest = length - i;
    long last = unshifted(field.word(i)) & Words.firstBytes(rest);
    if (i > 0) {
      long overlapping = before << (rest * Byte.SIZE) | last >>> 1 >>> (63 - rest * Byte.SIZE);
      Words.set(out, at + length - Long.BYTES, overlapping);
    } else {
      for (int j = 0; j < rest; j++) {
        out[at + j] = (byte) (last >>> (FIRST_BYTE - j * Byte.SIZE));
      }
    }
    if ((errors | Utf8.errors(before, last)) != 0) {
      throw field.malformed("the text is not UTF-8");
    }
    return length;
  }

  static int terminate(byte[] out, int at, int flip) {
    out[at] = (byte) (TERMINATOR ^ flip);
    return at + 1;
  }
}
