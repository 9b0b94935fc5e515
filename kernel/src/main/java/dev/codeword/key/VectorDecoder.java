package dev.codeword.key;

import dev.codeword.internal.bytes.Bytes;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/**
 * Decodes one column of many rows, with a loop for each form. A loop finds where each value ends
 * and reads it, and leaves nulls and rare values to the general code. That no value reaches past
 * its row is checked afterwards; a segment's own bounds keep that safe.
 */
final class VectorDecoder {

  /** Seconds of up to so many bytes are a long even in nanoseconds. */
  private static final int MAX_SECONDS_BYTES = 5;

  private final ColumnVector vector;
  private final Column column;
  private final Field field;
  private int rows;
  private MemorySegment in = MemorySegment.NULL;
  private int[] starts = {};
  private int[] limits = {};

  /** Whether all ends are known to lie within the limits. */
  private boolean checked;

  VectorDecoder(ColumnVector vector, Column column) {
    this.vector = vector;
    this.column = column;
    field = new Field(column);
  }

  /** Reads so many values, which each lie from a start to no further than a limit. */
  void read(MemorySegment segment, int count, int[] valueStarts, int[] rowLimits) {
    rows = count;
    in = segment;
    field.segment = segment;
    starts = valueStarts;
    limits = rowLimits;
    checked = false;
    switch (vector.form) {
      case INTEGERS -> integers();
      case DECIMALS -> decimals();
      case TIMESTAMPS -> timestamps();
      case UUIDS -> uuids();
      case FLOATS -> floats();
      case DOUBLES -> doubles();
      case TEXT -> text();
      case BYTES -> bytes();
      case ENCODED -> {
        skip();
        copy();
      }
      case RAW -> {
        System.arraycopy(limits, 0, vector.ends, 0, rows);
        copy();
      }
      case SKIPPED -> skip();
    }
    requireWithinRows();
  }

  private void requireWithinRows() {
    if (!checked && !ValueLoops.areWithin(vector.ends, limits, rows)) {
      throw Boundaries.cutShort(column);
    }
  }

  /** The general code: finds a row's end, and returns whether it has a value, in the field. */
  private boolean find(int row) {
    int at = starts[row];
    field.offset = at;
    field.length = Boundaries.length(column, in, at, limits[row] - at);
    vector.ends[row] = at + field.length;
    boolean isNull = column.isNullable() && Boundaries.isNull(Bytes.word(in, at));
    if (isNull) {
      vector.setNull(row);
    }
    return !isNull;
  }

  private int firstUnread() {
    checked = ValueLoops.areWithin(vector.ends, limits, rows);
    return checked ? rows : nextUnread(0);
  }

  private int nextUnread(int from) {
    return ValueLoops.nextUnread(vector.ends, from, rows);
  }

  private void skip() {
    ValueLoops.findEnds(column, in, starts, rows, vector.longs, vector.ends);
    for (int row = firstUnread(); row < rows; row = nextUnread(row + 1)) {
      find(row);
    }
  }

  private void integers() {
    long[] values = vector.longs;
    if (column.layout == Layout.FIXED) {
      fixedWords(column.type.min < 0 ? Long.MIN_VALUE : 0);
      for (int row = 0; row < rows; row++) {
        values[row] = FixedCode.integerOf(column, values[row]);
      }
    } else if (column.type == ColumnType.UINT64) {
      for (int row = 0; row < rows; row++) {
        values[row] = find(row) ? IntegerCode.readColumn(field) : 0;
      }
    } else {
      signedIntegers(values);
      int row = IntegerCode.firstOutOfRange(column.type, values, rows);
      if (row < rows) {
        throw field.malformed(values[row] + " is out of range");
      }
    }
  }

  private void signedIntegers(long[] values) {
    int row = 0;
    // Values of all 64 bits seldom come among shorter ones.
    if (rows > 0 && IntegerCode.lengthIn(Bytes.word(in, starts[0])) == IntegerCode.MAX_BYTES) {
      Arrays.fill(vector.ends, 0, rows, ValueLoops.UNREAD);
    } else {
      ValueLoops.readIntegers(in, starts, rows, column.flip, values, vector.ends);
      row = firstUnread();
    }
    while ((row = nextUnread(row)) < rows) {
      int end = wholeWords(in, starts, row, rows, column.flip, values, vector.ends);
      if (end == row) {
        values[row] = find(row) ? IntegerCode.readColumn(field) : 0;
      }
      row = Math.max(end, row + 1);
    }
  }

  /** Reads integers while they are longs that take all eight bytes, and returns the next row. */
  private static int wholeWords(
      MemorySegment in, int[] starts, int from, int to, long flip, long[] values, int[] ends) {
    for (int row = from; row < to; row++) {
      int at = starts[row];
      long first = Bytes.word(in, at);
      long rest = Bytes.word(in, at + 1L);
      // A header's top bit is the opposite of its value's.
      if (IntegerCode.lengthIn(first) != IntegerCode.MAX_BYTES || (first ^ rest) >= 0) {
        return row;
      }
      values[row] = rest ^ flip;
      ends[row] = at + IntegerCode.MAX_BYTES;
    }
    return to;
  }

  /** Leaves each value's first word in the vector's longs, or {@code zero} for a null. */
  private void fixedWords(long zero) {
    long[] words = vector.longs;
    long flip = column.flip;
    int markerBytes = column.markerBytes;
    for (int row = 0; row < rows; row++) {
      words[row] = Bytes.word(in, (long) starts[row] + markerBytes) ^ flip;
    }
    ValueLoops.endsOfFixed(column, in, starts, rows, vector.ends);
    for (int row = firstUnread(); row < rows; row = nextUnread(row + 1)) {
      find(row);
      words[row] = zero;
    }
  }

  private void uuids() {
    fixedWords(0);
    long[] halves = vector.longs;
    for (int row = rows - 1; row >= 0; row--) {
      halves[2 * row] = halves[row];
      halves[2 * row + 1] =
          vector.isNull(row)
              ? 0
              : Bytes.word(in, (long) vector.ends[row] - Long.BYTES) ^ column.flip;
    }
  }

  private void floats() {
    fixedWords(Long.MIN_VALUE);
    for (int row = 0; row < rows; row++) {
      vector.floats[row] = FixedCode.floatOf(vector.longs[row]);
    }
  }

  private void doubles() {
    fixedWords(Long.MIN_VALUE);
    for (int row = 0; row < rows; row++) {
      vector.doubles[row] = FixedCode.doubleOf(vector.longs[row]);
    }
  }

  /** An odd scale is read with one more place, which must be 0. */
  private void decimals() {
    int scale = vector.scale;
    long[] values = vector.longs;
    boolean usual = scale >= 0 && scale <= DecimalCode.ONE_WORD_SCALE;
    for (int row = 0; row < rows; ) {
      int end = usual ? digits(in, starts, row, rows, (scale + 1) / 2, values, vector.ends) : row;
      if (tryCombine(values, row, end) && (scale % 2 == 0 || tryDropPlace(values, row, end))) {
        row = end;
      }
      for (; row <= end && row < rows; row++) {
        values[row] = find(row) ? DecimalCode.readUnscaled(field, scale) : 0;
      }
    }
  }

  /** Reads the digits of decimals up to the first that takes the general code; returns that row. */
  private static int digits(
      MemorySegment in, int[] starts, int from, int to, int place, long[] values, int[] ends) {
    for (int row = from; row < to; row++) {
      int at = starts[row];
      long word = Bytes.word(in, at);
      if (DecimalWords.isShort(word, place)) {
        ends[row] = at + DecimalWords.lengthIn(word);
        values[row] = DecimalWords.digitsIn(word, place);
      } else if (DecimalWords.isZero(word)) {
        ends[row] = at + 1;
        values[row] = 0;
      } else {
        return row;
      }
    }
    return to;
  }

  /** Turns digits into numbers, in loops so short that the JIT gives each vector instructions. */
  private boolean tryCombine(long[] values, int from, int to) {
    // The code of a descending value is that of its negative.
    long negation = column.flip & Long.MIN_VALUE;
    long excess = 0;
    for (int row = from; row < to; row++) {
      excess |= DecimalWords.excessIn(values[row]);
    }
    for (int row = from; row < to; row++) {
      values[row] = DecimalWords.pairsOf(values[row] ^ negation);
    }
    for (int row = from; row < to; row++) {
      values[row] = DecimalWords.foursOf(values[row]);
    }
    for (int row = from; row < to; row++) {
      values[row] = DecimalWords.valueOf(values[row]);
    }
    return excess == 0;
  }

  private static boolean tryDropPlace(long[] values, int from, int to) {
    long rests = 0;
    for (int row = from; row < to; row++) {
      rests |= values[row] % 10;
      values[row] /= 10;
    }
    return rests == 0;
  }

  private void timestamps() {
    long perSecond = TimestampCode.perSecond(column, vector.unit);
    for (int row = 0; (row = nearTimestamps(row, perSecond)) < rows; row++) {
      vector.longs[row] = find(row) ? TimestampCode.read(field, vector.unit) : 0;
    }
  }

  /** Reads timestamps up to the first that takes the general code, and returns that row. */
  private int nearTimestamps(int from, long perSecond) {
    long flip = column.flip;
    for (int row = from; row < rows; row++) {
      int at = starts[row];
      long word = Bytes.word(in, at) ^ flip;
      boolean usual = TimestampCode.isUsual(word);
      int seconds = usual ? TimestampCode.USUAL_SECONDS_BYTES : IntegerCode.lengthIn(word);
      int fraction =
          usual
              ? TimestampCode.usualFraction(word)
              : (int) ((Bytes.word(in, (long) at + seconds) ^ flip) >>> Integer.SIZE);
      int length = TimestampCode.fractionLength(fraction);
      int count = TimestampCode.countIn(fraction, length, perSecond);
      if (seconds > MAX_SECONDS_BYTES || count < 0) {
        return row;
      }
      long second = usual ? TimestampCode.usualSecond(word) : IntegerCode.valueIn(word, seconds);
      vector.longs[row] = second * perSecond + count;
      vector.ends[row] = at + seconds + length;
    }
    return rows;
  }

  private void text() {
    byte[] out = roomUpTo(limits);
    for (int row = 0; (row = textUntilNull(row, out)) < rows; row++) {
      find(row);
      vector.offsets[row + 1] = vector.offsets[row];
    }
    requireWithinRows();
    if (!Utf8.areValid(out, vector.offsets, rows)) {
      throw field.malformed("the text is not UTF-8");
    }
  }

  private int textUntilNull(int from, byte[] out) {
    int[] offsets = vector.offsets;
    long flip = column.flip;
    for (int row = from, used = offsets[from]; row < rows; row++) {
      int at = starts[row];
      if (Boundaries.isNull(Bytes.word(in, at))) {
        return row;
      }
      int length = TextCode.readToTerminator(in, at, limits[row] - at, flip, out, used);
      used += length;
      offsets[row + 1] = used;
      vector.ends[row] = at + length + 1;
    }
    return rows;
  }

  private void bytes() {
    byte[] out = roomUpTo(limits);
    for (int row = 0, used = 0; row < rows; row++) {
      used += find(row) ? BytesCode.read(field, out, used) : 0;
      vector.offsets[row + 1] = used;
    }
  }

  private void copy() {
    requireWithinRows();
    byte[] out = roomUpTo(vector.ends);
    for (int row = 0; (row = copyShort(row, out)) < rows; row++) {
      int length = vector.ends[row] - starts[row];
      MemorySegment.copy(in, ValueLayout.JAVA_BYTE, starts[row], out, vector.offsets[row], length);
      vector.offsets[row + 1] = vector.offsets[row] + length;
    }
  }

  /**
   * Copies values up to the first that is long or lies at the segment's end, and returns its row.
   */
  private int copyShort(int from, byte[] out) {
    int[] offsets = vector.offsets;
    int[] ends = vector.ends;
    long last = in.byteSize() - Bytes.SLACK;
    for (int row = from, used = offsets[from]; row < rows; row++) {
      int length = ends[row] - starts[row];
      if (length > Bytes.BULK_BYTES || ends[row] > last) {
        return row;
      }
      Bytes.copyWords(in, starts[row], out, used, length);
      used += length;
      offsets[row + 1] = used;
    }
    return rows;
  }

  /** Returns the vector's bytes, with room for all rows from their starts to these places. */
  private byte[] roomUpTo(int[] places) {
    long bytes = 0;
    for (int row = 0; row < rows; row++) {
      bytes += places[row] - starts[row];
    }
    vector.bytes = ColumnVector.withRoom(vector.bytes, bytes);
    return vector.bytes;
  }
}
