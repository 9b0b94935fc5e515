package dev.codeword.key;

import static dev.codeword.key.Words.FIRST_BYTE;

/**
 * One code for all integers from -2^63 to 2^64 - 1.
 *
 * <pre>
 * 01..08  a negative value follows in 8..1 bytes of two's complement
 * 09..F6  the values -119..118 themselves, with zero at 80
 * F7..FE  a positive value follows in 1..8 bytes
 * </pre>
 *
 * Only the shortest form is valid.
 */
final class IntegerCode {
  static final int MAX_BYTES = 1 + Long.BYTES;

  private static final int ZERO = 0x80;
  private static final int FIRST_SMALL = 0x09;
  private static final int LAST_SMALL = 0xF6;

  /**
   * For each header of a code that fits a word: the code's length, and its value less its bytes.
   */
  private static final byte[] LENGTHS = new byte[256];

  private static final long[] BIASES = new long[256];

  static {
    for (int header = 0; header < 256; header++) {
      int bytes = length(header) - 1;
      LENGTHS[header] = (byte) length(header);
      BIASES[header] = bytes == 0 ? -ZERO : (sign(header) - header) << (bytes * Byte.SIZE);
    }
  }

  /**
   * By a magnitude's {@linkplain #rank rank}: its code's length, and that code less the magnitude.
   */
  private static final int[] LENGTHS_BY_RANK = new int[Long.SIZE];

  private static final long[] HEADERS_BY_RANK = new long[Long.SIZE];

  static {
    for (int rank = 0; rank < Long.SIZE; rank++) {
      int bytes = rank > FIRST_BYTE ? 0 : Long.BYTES - rank / Byte.SIZE;
      LENGTHS_BY_RANK[rank] = 1 + bytes;
      HEADERS_BY_RANK[rank] =
          (long) (bytes == 0 ? ZERO : LAST_SMALL + bytes) << (bytes * Byte.SIZE);
    }
  }

  private IntegerCode() {}

  /** Writes a signed value and returns its end. */
  static int write(byte[] out, int at, long value, long flip) {
    return isSmall(value)
        ? writeSmall(out, at, value, flip)
        : writeLarge(out, at, value, value >> 63, flip);
  }

  static int writeSmall(byte[] out, int at, long value, long flip) {
    out[at] = (byte) ((ZERO + value) ^ flip);
    return at + 1;
  }

  /** Does as {@link #write} without a branch, for a value of up to seven bytes. */
  private static int writeWord(byte[] out, int at, long value, long flip) {
    long sign = value >> 63;
    long magnitude = value ^ sign;
    int rank = rank(magnitude);
    int length = LENGTHS_BY_RANK[rank];
    Words.set(
        out, at, ((HEADERS_BY_RANK[rank] + magnitude) << (-length * Byte.SIZE)) ^ sign ^ flip);
    return at + length;
  }

  /** Does the same for any value, given its sign. Long ones seldom come among shorter ones. */
  static int writeEvenly(byte[] out, int at, long value, long sign, long flip) {
    if ((value ^ sign) >>> FIRST_BYTE == 0) {
      return writeWord(out, at, value, flip);
    }
    out[at] = (byte) ((LAST_SMALL + Long.BYTES) ^ sign ^ flip);
    Words.set(out, at + 1, value ^ flip);
    return at + MAX_BYTES;
  }

  /** Returns a magnitude's leading zeros, as if it had a whole byte unless it is small. */
  private static int rank(long magnitude) {
    long notSmall = (magnitude + (0xFF - LAST_SMALL)) & ZERO;
    return Long.numberOfLeadingZeros(magnitude | notSmall | 1) & (Long.SIZE - 1);
  }

  /** Writes a value that is not small. {@code sign} is -1 if it is negative, else 0. */
  static int writeLarge(byte[] out, int at, long value, long sign, long flip) {
    int bytes = significantBytes(value, sign);
    out[at] = (byte) ((LAST_SMALL + bytes) ^ sign ^ flip);
    Words.set(out, at + 1, (value << (Long.SIZE - bytes * Byte.SIZE)) ^ flip);
    return at + 1 + bytes;
  }

  /** Returns whether a byte is a whole value. Its complement is one exactly if it is. */
  static boolean isWhole(int header) {
    return isSmall(smallValue(header));
  }

  /** Returns the value of a byte that {@link #isWhole is whole}. */
  static int smallValue(int header) {
    return header - ZERO;
  }

  /** Returns the length of the code that starts with {@code header}. */
  static int length(int header) {
    return 1 + Math.max(0, Math.max(header - LAST_SMALL, FIRST_SMALL - header));
  }

  /** Returns -1 if the code that starts with {@code header} is of a negative value, else 0. */
  static long sign(int header) {
    return ((long) header - ZERO) >> 63;
  }

  private static boolean isNegative(int header) {
    return header < ZERO;
  }

  /** Returns the low 64 bits of the value with this header and the word behind it, unchecked. */
  static long value(int header, long following) {
    int bytes = length(header) - 1;
    long sign = sign(header);
    long large = ((following ^ sign) >>> (-bytes * Byte.SIZE)) ^ sign;
    long small = (bytes - 1L) >> 63;
    return (large & ~small) | (smallValue(header) & small);
  }

  /** Returns the length of the code that starts a word; over 9 for a null. */
  static int lengthIn(long word) {
    return LENGTHS[(int) (word >>> FIRST_BYTE) & 0xFF];
  }

  /** Returns the value of a code that starts a word and is no longer, unchecked. */
  static long valueIn(long word, int length) {
    return (word >>> (-length * Byte.SIZE)) + bias((int) (word >>> FIRST_BYTE) & 0xFF);
  }

  /** Returns the value of a code that fits a word, less its bytes taken as a number. */
  static long bias(int header) {
    return BIASES[header];
  }

  /** Returns whether a header is the one that a signed value is written with. */
  static boolean isHeaderOf(long value, int header) {
    long sign = value >> 63;
    return header
        == (isSmall(value)
            ? ZERO + value
            : ((LAST_SMALL + significantBytes(value, sign)) ^ sign) & 0xFF);
  }

  /** Returns the first of some values that a type cannot hold, or their number. */
  static int firstOutOfRange(ColumnType type, long[] values, int count) {
    long min = type.min;
    long max = type.max;
    long signs = 0;
    for (int i = 0, end = type.width == Long.BYTES ? 0 : count; i < end; i++) {
      signs |= (values[i] - min) | (max - values[i]);
    }
    int index = signs < 0 ? 0 : count;
    while (index < count && values[index] >= type.min && values[index] <= type.max) {
      index++;
    }
    return index;
  }

  /** Returns the low 64 bits of the value at {@code at}, whose bytes were XORed with flip. */
  private static long readBits(Field field, int at, long flip) {
    int header = (int) (field.byteAt(at) ^ flip) & 0xFF;
    long value = value(header, field.word(at + 1) ^ flip);
    if (!isHeaderOf(value, header) && !(value < 0 && header == LAST_SMALL + Long.BYTES)) {
      throw field.malformed("an integer is not in its shortest form");
    }
    return value;
  }

  /** Returns the value at {@code at}, which must fit a signed long. */
  static long read(Field field, int at, long flip) {
    long value = readBits(field, at, flip);
    if (value < 0 && !isNegative((int) (field.byteAt(at) ^ flip) & 0xFF)) {
      throw field.malformed(Long.toUnsignedString(value) + " is out of range");
    }
    return value;
  }

  /** Returns the low 64 bits of a whole field's value, which must be in its type's range. */
  static long readColumn(Field field) {
    ColumnType type = field.column.type;
    if (type == ColumnType.UINT64 && !isNegative(field.byteAt(0))) {
      return readBits(field, 0, 0);
    }
    long value = read(field, 0, 0);
    if (value < type.min || value > type.max) {
      throw field.malformed(value + " is out of range");
    }
    return value;
  }

  static boolean isSmall(long value) {
    return value >= FIRST_SMALL - ZERO && value <= LAST_SMALL - ZERO;
  }

  private static int significantBytes(long value, long sign) {
    return Long.BYTES - Words.leadingZeroBytes(value ^ sign);
  }
}
