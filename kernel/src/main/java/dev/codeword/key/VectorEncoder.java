package dev.codeword.key;

import dev.codeword.internal.bytes.Bytes;
import java.lang.foreign.MemorySegment;

/**
 * Encodes one column of many rows, with a loop for each form. A loop takes nulls for values, and
 * they are overwritten afterwards.
 */
final class VectorEncoder {
  private static final int TIMESTAMP_BYTES = IntegerCode.MAX_BYTES + Integer.BYTES;

  /** A row takes no more room than this, so that the sum of any two does not overflow. */
  private static final int MAX_ROOM = Integer.MAX_VALUE / 2;

  private VectorEncoder() {}

  /**
   * Checks a vector's values. Returns the room that each needs at most, beside what it adds to its
   * row's {@code room}.
   */
  static int measure(ColumnVector vector, int rows, int[] room) {
    Column column = vector.column;
    if (vector.rows() != rows) {
      throw column.refuse("was reset to " + vector.rows() + " rows by another batch, not " + rows);
    }
    return switch (vector.form) {
      case INTEGERS -> measureIntegers(vector, rows);
      case DECIMALS -> DecimalCode.MAX_128_BIT_BYTES;
      case TIMESTAMPS -> TIMESTAMP_BYTES;
      case UUIDS, FLOATS, DOUBLES -> column.markerBytes + column.type.width;
      case TEXT, BYTES, ENCODED, RAW -> measureStrings(vector, rows, room);
      case SKIPPED -> throw column.refuse("is skipped, and so has no values to add");
    };
  }

  private static int measureIntegers(ColumnVector vector, int rows) {
    long[] values = vector.longs;
    for (int row = vector.nextNull(0); row < rows; row = vector.nextNull(row + 1)) {
      values[row] = 0;
    }
    ColumnType type = vector.column.type;
    int row = IntegerCode.firstOutOfRange(type, values, rows);
    if (row < rows) {
      throw vector.column.refuse(
          "cannot hold %d in row %d; its range is %d to %d"
              .formatted(values[row], row, type.min, type.max));
    }
    long magnitudes = 0;
    for (int i = 0; i < rows; i++) {
      magnitudes |= values[i] ^ values[i] >> 63;
    }
    boolean anyWidth = vector.column.layout == Layout.FIXED || type == ColumnType.UINT64;
    return anyWidth
        ? IntegerCode.MAX_BYTES
        : IntegerCode.MAX_BYTES - Words.leadingZeroBytes(magnitudes | 1);
  }

  private static int measureStrings(ColumnVector vector, int rows, int[] room) {
    int[] offsets = vector.offsets;
    int signs = offsets[0];
    for (int row = 0; row < rows; row++) {
      signs |= offsets[row + 1] | (offsets[row + 1] - offsets[row]);
    }
    if (signs < 0 || offsets[rows] > vector.bytes.length) {
      throw vector.column.refuse("has offsets that fall, or lie outside its bytes");
    }
    vector.bytes = ColumnVector.withRoom(vector.bytes, offsets[rows]);
    int escapes = vector.form == ColumnVector.Form.BYTES ? 1 : 0;
    long most = 0;
    for (int row = 0; row < rows; row++) {
      long sum = room[row] + ((long) (offsets[row + 1] - offsets[row]) << escapes);
      most |= sum;
      room[row] = (int) sum;
    }
    if (most > MAX_ROOM) {
      throw vector.column.refuse("makes a row of a batch longer than " + MAX_ROOM + " bytes");
    }
    if (vector.form == ColumnVector.Form.TEXT && !Utf8.areValid(vector.bytes, offsets, rows)) {
      requireUtf8(vector, rows);
    } else if (vector.form == ColumnVector.Form.ENCODED) {
      requireWholeValues(vector, rows);
    }
    // Strings are copied three words at a step.
    return 1 + 2 * Long.BYTES;
  }

  /** Bytes that are no UTF-8 are harmless where a null stands. */
  private static void requireUtf8(ColumnVector vector, int rows) {
    for (int row = 0; row < rows; row++) {
      int from = vector.offsets[row];
      int invalid = Utf8.firstInvalid(vector.bytes, from, vector.offsets[row + 1]);
      if (invalid >= 0 && !vector.isNull(row)) {
        throw TextCode.notUtf8(
            vector.column, vector.bytes[invalid], (invalid - from) + " of row " + row);
      }
    }
  }

  private static void requireWholeValues(ColumnVector vector, int rows) {
    MemorySegment values = MemorySegment.ofArray(vector.bytes);
    for (int row = 0; row < rows; row++) {
      int from = vector.offsets[row];
      int length = vector.offsets[row + 1] - from;
      if (!vector.isNull(row) && Boundaries.length(vector.column, values, from, length) != length) {
        throw Field.malformed(vector.column, "row " + row + " has bytes behind its value");
      }
    }
  }

  /** Writes each row's value from its start on, and notes where it ends. */
  static void write(ColumnVector vector, int rows, byte[] out, int[] starts) {
    switch (vector.form) {
      case INTEGERS -> {
        if (vector.column.layout == Layout.FIXED) {
          fixedIntegers(vector, rows, out, starts);
        } else {
          boolean signed = vector.column.type != ColumnType.UINT64;
          integers(
              vector, signed ? smallIntegers(vector, rows, out, starts) : 0, rows, out, starts);
        }
      }
      case DECIMALS -> decimals(vector, rows, out, starts);
      case TIMESTAMPS -> timestamps(vector, rows, out, starts);
      case UUIDS -> uuids(vector, rows, out, starts);
      case FLOATS -> floats(vector, rows, out, starts);
      case DOUBLES -> doubles(vector, rows, out, starts);
      case TEXT -> text(vector, rows, out, starts);
      case BYTES -> bytes(vector, rows, out, starts);
      case ENCODED, RAW, SKIPPED -> copy(vector, rows, out, starts);
    }
    for (int row = vector.nextNull(0); row < rows; row = vector.nextNull(row + 1)) {
      out[starts[row]] = (byte) vector.column.nullByte;
      vector.ends[row] = starts[row] + 1;
    }
  }

  /** Writes values while they take one byte, and returns how many did. */
  private static int smallIntegers(ColumnVector vector, int rows, byte[] out, int[] starts) {
    long[] values = vector.longs;
    int[] ends = vector.ends;
    long flip = vector.column.flip;
    int row = 0;
    for (; row < rows && IntegerCode.isSmall(values[row]); row++) {
      ends[row] = IntegerCode.writeSmall(out, starts[row], values[row], flip);
    }
    return row;
  }

  private static void integers(ColumnVector vector, int from, int rows, byte[] out, int[] starts) {
    long[] values = vector.longs;
    int[] ends = vector.ends;
    long flip = vector.column.flip;
    boolean unsigned = vector.column.type == ColumnType.UINT64;
    for (int row = from; row < rows; row++) {
      long value = values[row];
      ends[row] =
          IntegerCode.writeEvenly(out, starts[row], value, unsigned ? 0 : value >> 63, flip);
    }
  }

  private static void fixedIntegers(ColumnVector vector, int rows, byte[] out, int[] starts) {
    for (int row = 0; row < rows; row++) {
      vector.ends[row] = FixedCode.writeInteger(out, starts[row], vector.column, vector.longs[row]);
    }
  }

  private static void decimals(ColumnVector vector, int rows, byte[] out, int[] starts) {
    long flip = vector.column.flip;
    for (int row = 0; row < rows; row++) {
      vector.ends[row] = DecimalCode.write(out, starts[row], vector.longs[row], vector.scale, flip);
    }
  }

  private static void timestamps(ColumnVector vector, int rows, byte[] out, int[] starts) {
    long perSecond = TimestampCode.perSecond(vector.column, vector.unit);
    long flip = vector.column.flip;
    for (int row = 0; row < rows; row++) {
      vector.ends[row] =
          TimestampCode.writeCount(out, starts[row], vector.longs[row], perSecond, flip);
    }
  }

  private static void uuids(ColumnVector vector, int rows, byte[] out, int[] starts) {
    long[] halves = vector.longs;
    for (int row = 0; row < rows; row++) {
      vector.ends[row] =
          FixedCode.writeUuid(
              out, starts[row], vector.column, halves[2 * row], halves[2 * row + 1]);
    }
  }

  private static void floats(ColumnVector vector, int rows, byte[] out, int[] starts) {
    for (int row = 0; row < rows; row++) {
      vector.ends[row] = FixedCode.writeFloat(out, starts[row], vector.column, vector.floats[row]);
    }
  }

  private static void doubles(ColumnVector vector, int rows, byte[] out, int[] starts) {
    for (int row = 0; row < rows; row++) {
      vector.ends[row] =
          FixedCode.writeDouble(out, starts[row], vector.column, vector.doubles[row]);
    }
  }

  private static void text(ColumnVector vector, int rows, byte[] out, int[] starts) {
    int[] offsets = vector.offsets;
    long flip = vector.column.flip;
    for (int row = 0; row < rows; row++) {
      int length = offsets[row + 1] - offsets[row];
      vector.ends[row] =
          TextCode.writeValid(out, starts[row], vector.bytes, offsets[row], length, flip);
    }
  }

  private static void bytes(ColumnVector vector, int rows, byte[] out, int[] starts) {
    int[] offsets = vector.offsets;
    for (int row = 0; row < rows; row++) {
      int length = offsets[row + 1] - offsets[row];
      System.arraycopy(
          vector.bytes, offsets[row], out, BytesCode.staging(starts[row], length), length);
      vector.ends[row] = BytesCode.encodeStaged(out, starts[row], vector.column.flip, length);
    }
  }

  private static void copy(ColumnVector vector, int rows, byte[] out, int[] starts) {
    int[] offsets = vector.offsets;
    for (int row = 0; row < rows; row++) {
      int length = offsets[row + 1] - offsets[row];
      Bytes.copy(vector.bytes, offsets[row], out, starts[row], length);
      vector.ends[row] = starts[row] + length;
    }
  }
}
