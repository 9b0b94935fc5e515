package dev.codeword.key;

import static dev.codeword.key.Words.FIRST_BYTE;

import dev.codeword.internal.bytes.Bytes;
import java.lang.foreign.MemorySegment;

/** Finds where one column's values end in many rows, with a loop for each layout. */
final class ValueEnds {
  private ValueEnds() {}

  /**
   * Finds ends up to the first null or rare value, which takes the general code; returns its row.
   */
  static int find(Column column, MemorySegment in, int[] starts, int from, int to, int[] ends) {
    return switch (column.layout) {
      case INTEGER -> ofIntegers(in, starts, from, to, ends);
      case DECIMAL -> ofDecimals(in, starts, from, to, ends);
      case TERMINATED -> ofStrings(in, starts, from, to, column.flip, ends);
      case FIXED -> ofFixed(column, in, starts, from, to, ends);
      case TIMESTAMP -> from;
    };
  }

  private static int ofIntegers(MemorySegment in, int[] starts, int from, int to, int[] ends) {
    int size = (int) Math.min(in.byteSize(), Integer.MAX_VALUE);
    for (int row = from; row < to; row++) {
      int at = starts[row];
      if (at >= size) {
        return row;
      }
      int length = IntegerCode.lengthIn((long) Bytes.getByte(in, at) << FIRST_BYTE);
      if (length > IntegerCode.MAX_BYTES) {
        return row;
      }
      ends[row] = at + length;
    }
    return to;
  }

  /** A code and its complement, which is its negative, are as long. */
  private static int ofDecimals(MemorySegment in, int[] starts, int from, int to, int[] ends) {
    for (int row = from; row < to; row++) {
      long word = Bytes.word(in, starts[row]);
      int length = DecimalWords.plainLengthIn(word);
      if (length > Long.BYTES) {
        return row;
      }
      ends[row] = starts[row] + length;
    }
    return to;
  }

  /** Takes strings of up to two words, without a branch on their length. */
  private static int ofStrings(
      MemorySegment in, int[] starts, int from, int to, long flip, int[] ends) {
    long terminators = (TextCode.TERMINATOR * Words.EACH_BYTE) ^ flip;
    for (int row = from; row < to; row++) {
      long word = Bytes.word(in, starts[row]);
      long second = Bytes.word(in, (long) starts[row] + Long.BYTES);
      int length = Words.leadingZeroBytes(Words.zeroBytes(word ^ terminators));
      length += Words.leadingZeroBytes(Words.zeroBytes(second ^ terminators)) & -(length >>> 3);
      if (length == 2 * Long.BYTES || Boundaries.isNull(word)) {
        return row;
      }
      ends[row] = starts[row] + length + 1;
    }
    return to;
  }

  private static int ofFixed(
      Column column, MemorySegment in, int[] starts, int from, int to, int[] ends) {
    int end = column.markerBytes == 0 ? to : firstUnmarked(in, starts, from, to, column.flip);
    int length = column.markerBytes + column.type.width;
    for (int row = from; row < end; row++) {
      ends[row] = starts[row] + length;
    }
    return end;
  }

  static int firstUnmarked(MemorySegment in, int[] starts, int from, int to, long flip) {
    int row = from;
    while (row < to && (Bytes.word(in, starts[row]) ^ flip) >>> FIRST_BYTE == FixedCode.MARKER) {
      row++;
    }
    return row;
  }
}
