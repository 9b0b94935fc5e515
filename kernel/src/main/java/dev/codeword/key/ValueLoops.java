package dev.codeword.key;

import static dev.codeword.key.Words.FIRST_BYTE;

import dev.codeword.internal.bytes.Bytes;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * Finds where one column's values end in many rows, and reads integers. No loop has an exit, and
 * each has so few variables that the JIT unrolls it and keeps them in registers; that makes three
 * short loops quicker than one for all. A null or a rare value gets a negative end, and is left to
 * the general code.
 */
final class ValueLoops {

  static final int UNREAD = Integer.MIN_VALUE;

  /** By an integer's header: its length, the same if it fits a word, and the bits it leaves. */
  private static final int[] LENGTHS = new int[256];

  private static final int[] WORD_LENGTHS = new int[256];
  private static final int[] SPARE_BITS = new int[256];

  /** By a decimal's header: the bits of a little-endian word that can end it. */
  private static final long[] STOP_BITS = new long[256];

  /** By the first of those bits that does; it is 64 if there is none. */
  private static final int[] DECIMAL_LENGTHS = new int[128];

  static {
    Arrays.setAll(DECIMAL_LENGTHS, bit -> bit < Long.SIZE ? 1 + bit / Byte.SIZE : UNREAD);
    for (int header = 0; header < 256; header++) {
      int length = IntegerCode.length(header);
      LENGTHS[header] = length <= IntegerCode.MAX_BYTES ? length : UNREAD;
      WORD_LENGTHS[header] = length <= Long.BYTES ? length : UNREAD;
      SPARE_BITS[header] = Long.SIZE - length * Byte.SIZE;
      int positive = Math.max(header, 0xFF - header);
      boolean plain = positive > DecimalCode.TINY && positive < DecimalCode.HUGE;
      STOP_BITS[header] =
          plain ? Words.EACH_BYTE << Byte.SIZE : positive == DecimalCode.ZERO ? 1 : 0;
    }
  }

  private ValueLoops() {}

  /** Finds the ends of some values, with room for a word of each. */
  static void findEnds(
      Column column, MemorySegment in, int[] starts, int rows, long[] words, int[] ends) {
    switch (column.layout) {
      case INTEGER -> {
        int within = countUpTo(in.byteSize() - 1, starts, rows);
        endsOfIntegers(in, starts, within, ends);
        Arrays.fill(ends, within, rows, UNREAD);
      }
      case DECIMAL -> {
        gather(in, starts, rows, words);
        endsOfDecimals(words, starts, rows, ends);
      }
      case TERMINATED -> endsOfStrings(in, starts, rows, column.flip, ends);
      case FIXED -> endsOfFixed(column, in, starts, rows, ends);
      case TIMESTAMP -> Arrays.fill(ends, 0, rows, UNREAD);
    }
  }

  /** Reads the signed integers that fit a word. The complement of a code is that of its value's. */
  static void readIntegers(
      MemorySegment in, int[] starts, int rows, long flip, long[] values, int[] ends) {
    gather(in, starts, rows, values);
    endsOfIntegers(values, starts, rows, ends);
    valuesOfIntegers(values, rows);
    for (int row = 0; flip != 0 && row < rows; row++) {
      values[row] = ~values[row];
    }
  }

  /** Loads the little-endian word at each start, with zeros past the segment's end. */
  private static void gather(MemorySegment in, int[] starts, int rows, long[] words) {
    int whole = countUpTo(in.byteSize() - Long.BYTES, starts, rows);
    gatherWhole(in, starts, whole, words);
    for (int row = whole; row < rows; row++) {
      words[row] = Bytes.getLongOrLess(in, starts[row]);
    }
  }

  private static void gatherWhole(MemorySegment in, int[] starts, int rows, long[] words) {
    for (int row = 0; row < rows; row++) {
      words[row] = Bytes.getLong(in, starts[row]);
    }
  }

  /** Returns the first row that starts behind an offset, or the number of rows. */
  private static int countUpTo(long offset, int[] starts, int rows) {
    int last = Math.clamp(offset, -1, Integer.MAX_VALUE);
    int signs = 0;
    for (int row = 0; row < rows; row++) {
      signs |= last - starts[row];
    }
    int count = signs < 0 ? 0 : rows;
    while (count < rows && starts[count] <= last) {
      count++;
    }
    return count;
  }

  private static void endsOfIntegers(MemorySegment in, int[] starts, int rows, int[] ends) {
    for (int row = 0; row < rows; row++) {
      int at = starts[row];
      ends[row] = at + LENGTHS[Bytes.getByte(in, at)];
    }
  }

  private static void endsOfIntegers(long[] words, int[] starts, int rows, int[] ends) {
    for (int row = 0; row < rows; row++) {
      ends[row] = starts[row] + WORD_LENGTHS[(int) words[row] & 0xFF];
    }
  }

  private static void valuesOfIntegers(long[] words, int rows) {
    for (int row = 0; row < rows; row++) {
      long word = words[row];
      int header = (int) word & 0xFF;
      words[row] = (Long.reverseBytes(word) >>> SPARE_BITS[header]) + IntegerCode.bias(header);
    }
  }

  /** A code ends with its first even digit, and its complement with the first odd one. */
  private static void endsOfDecimals(long[] words, int[] starts, int rows, int[] ends) {
    for (int row = 0; row < rows; row++) {
      long word = words[row];
      long positive = (byte) word >> 7;
      int bits = Long.numberOfTrailingZeros((word ^ positive) & STOP_BITS[(int) word & 0xFF]);
      ends[row] = starts[row] + DECIMAL_LENGTHS[bits & 0x7F];
    }
  }

  /** Takes strings of up to two words, without a branch on their length. */
  private static void endsOfStrings(
      MemorySegment in, int[] starts, int rows, long flip, int[] ends) {
    long terminators = (TextCode.TERMINATOR * Words.EACH_BYTE) ^ flip;
    for (int row = 0; row < rows; row++) {
      long word = Bytes.word(in, starts[row]);
      long second = Bytes.word(in, (long) starts[row] + Long.BYTES);
      int length = Words.leadingZeroBytes(Words.zeroBytes(word ^ terminators));
      length += Words.leadingZeroBytes(Words.zeroBytes(second ^ terminators)) & -(length >>> 3);
      boolean rare = length == 2 * Long.BYTES || Boundaries.isNull(word);
      ends[row] = rare ? UNREAD : starts[row] + length + 1;
    }
  }

  static void endsOfFixed(Column column, MemorySegment in, int[] starts, int rows, int[] ends) {
    int length = column.markerBytes + column.type.width;
    for (int row = 0; row < rows; row++) {
      ends[row] = starts[row] + length;
    }
    long flip = column.flip;
    for (int row = 0, marked = rows * column.markerBytes; row < marked; row++) {
      if ((Bytes.word(in, starts[row]) ^ flip) >>> FIRST_BYTE != FixedCode.MARKER) {
        ends[row] = UNREAD;
      }
    }
  }

  /** Returns whether all values have been read, and none reaches past its limit. */
  static boolean areWithin(int[] ends, int[] limits, int rows) {
    int signs = 0;
    for (int row = 0; row < rows; row++) {
      signs |= ends[row] | (limits[row] - ends[row]);
    }
    return signs >= 0;
  }

  static int nextUnread(int[] ends, int from, int rows) {
    int row = from;
    while (row < rows && ends[row] >= 0) {
      row++;
    }
    return row;
  }
}
