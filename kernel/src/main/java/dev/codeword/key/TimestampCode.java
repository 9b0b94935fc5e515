package dev.codeword.key;

import static dev.codeword.key.Words.FIRST_BYTE;

import java.util.concurrent.TimeUnit;

/**
 * A timestamp is its epoch second in the {@link IntegerCode}, and then as much of this as is not
 * zero, in whole bytes:
 *
 * <pre>
 * | milliseconds + 4 : 10 bits | more : 1 | microseconds : 10 | more : 1 | nanoseconds : 10 |
 * </pre>
 *
 * A whole second has the one byte {@code 00} in its place, which adding 4 keeps free. So a fraction
 * takes 1, 2, 3 or 4 bytes by its precision.
 */
final class TimestampCode {
  static final int NANOS_PER_SECOND = 1_000_000_000;

  private static final int MILLIS_SHIFT = 22;
  private static final int MICROS_SHIFT = 11;
  private static final int MILLIS_BIAS = 4;
  private static final int AFTER_MILLIS = 1 << 21;
  private static final int AFTER_MICROS = 1 << 10;
  private static final int PART_MASK = (1 << 10) - 1;

  /** The seconds from mid-1970 to 2106 take four bytes behind this header. */
  private static final long USUAL_HEADER = 0xFA;

  static final int USUAL_SECONDS_BYTES = 1 + Integer.BYTES;

  /** What those leave of a word, for the start of the fraction. */
  private static final int USUAL_REST_BITS = Long.SIZE - USUAL_SECONDS_BYTES * Byte.SIZE;

  private TimestampCode() {}

  static int write(byte[] out, int start, long second, int nano, long flip) {
    return writeParts(out, start, second, fraction(nano), flip);
  }

  private static int writeParts(byte[] out, int start, long second, int fraction, long flip) {
    if (Words.leadingZeroBytes(second) == Integer.BYTES && (fraction & AFTER_MICROS) == 0) {
      Words.set(
          out,
          start,
          (USUAL_HEADER << FIRST_BYTE | second << USUAL_REST_BITS | fraction >>> Byte.SIZE) ^ flip);
      return start + USUAL_SECONDS_BYTES + fractionLength(fraction);
    }
    int at = IntegerCode.write(out, start, second, flip);
    Words.set(out, at, ((long) fraction << Integer.SIZE) ^ flip);
    return at + fractionLength(fraction);
  }

  /** Writes a count of which a second has so many, and returns the end. */
  static int writeCount(byte[] out, int at, long count, long perSecond, long flip) {
    // Constant divisors become multiplications.
    if (perSecond == 1_000_000) {
      long second = Math.floorDiv(count, 1_000_000);
      int micros = (int) (count - second * 1_000_000);
      return writeParts(out, at, second, fraction(micros / 1000, micros % 1000, 0), flip);
    } else if (perSecond == 1000) {
      long second = Math.floorDiv(count, 1000);
      return writeParts(out, at, second, fraction((int) (count - second * 1000), 0, 0), flip);
    } else if (perSecond == 1) {
      return writeParts(out, at, count, 0, flip);
    }
    return write(
        out,
        at,
        Math.floorDiv(count, NANOS_PER_SECOND),
        Math.floorMod(count, NANOS_PER_SECOND),
        flip);
  }

  /** Returns whether a word starts with a usual second, and has all of its fraction. */
  static boolean isUsual(long word) {
    return word >>> FIRST_BYTE == USUAL_HEADER && (usualFraction(word) & AFTER_MICROS) == 0;
  }

  static long usualSecond(long word) {
    return Integer.toUnsignedLong((int) (word >>> USUAL_REST_BITS));
  }

  static int usualFraction(long word) {
    return (int) word << Byte.SIZE;
  }

  /** Returns the length of the fraction whose code starts these four bytes. */
  static int fractionLength(int fraction) {
    if (fraction >>> 24 == 0) {
      return 1;
    }
    return (fraction & AFTER_MILLIS) == 0 ? 2 : (fraction & AFTER_MICROS) == 0 ? 3 : 4;
  }

  static int readNano(Field field) {
    int at = IntegerCode.length(field.byteAt(0));
    int unusedBits = Integer.SIZE - (field.length - at) * Byte.SIZE;
    int fraction = (int) (field.word(at) >>> Integer.SIZE) & (-1 << unusedBits);
    if (fraction == 0) {
      return 0;
    }
    int millis = (fraction >>> MILLIS_SHIFT) - MILLIS_BIAS;
    int micros = fraction >>> MICROS_SHIFT & PART_MASK;
    int nano = (millis * 1000 + micros) * 1000 + (fraction & PART_MASK);
    if (nano >= NANOS_PER_SECOND || fraction(nano) != fraction) {
      throw field.malformed("the fraction of a second is invalid");
    }
    return nano;
  }

  /** Returns a field's time since the epoch as an exact count of {@code unit}. */
  static long read(Field field, TimeUnit unit) {
    long perSecond = perSecond(field.column, unit);
    long second = IntegerCode.read(field, 0, 0);
    int nano = readNano(field);
    int part =
        perSecond == 1_000_000
            ? nano / 1000
            : perSecond == 1000 ? nano / 1_000_000 : perSecond == 1 ? 0 : nano;
    // Wrapping arithmetic reaches the least long, whose whole second alone would overflow.
    long count = second * perSecond + part;
    boolean fits = second == (int) second || Math.floorDiv(count, perSecond) == second;
    if (!fits || (long) part * NANOS_PER_SECOND != nano * perSecond) {
      throw field.column.refuse(
          "holds "
              + second
              + " s and "
              + nano
              + " ns, which is no long of "
              + unit
              + "; use getEpochSecond and getNano");
    }
    return count;
  }

  static long perSecond(Column column, TimeUnit unit) {
    return switch (unit) {
      case SECONDS -> 1;
      case MILLISECONDS -> 1_000;
      case MICROSECONDS -> 1_000_000;
      case NANOSECONDS -> NANOS_PER_SECOND;
      default -> throw column.refuse("counts in SECONDS down to NANOSECONDS, not in " + unit);
    };
  }

  private static int fraction(int nano) {
    return fraction(nano / 1_000_000, nano / 1000 % 1000, nano % 1000);
  }

  private static int fraction(int millis, int micros, int nanos) {
    if ((millis | micros | nanos) == 0) {
      return 0;
    }
    return (millis + MILLIS_BIAS) << MILLIS_SHIFT
        | ((micros | nanos) == 0 ? 0 : AFTER_MILLIS)
        | micros << MICROS_SHIFT
        | (nanos == 0 ? 0 : AFTER_MICROS)
        | nanos;
  }

  /**
   * Returns the fraction that starts four bytes as a count of which a second has so many, or -1 if
   * it is no exact count.
   */
  static int countIn(int bytes, int length, long perSecond) {
    int fraction = bytes & (-1 << (Integer.SIZE - length * Byte.SIZE));
    int millis = Math.max(0, (fraction >>> MILLIS_SHIFT) - MILLIS_BIAS);
    int micros = millis * 1000 + (fraction >>> MICROS_SHIFT & PART_MASK);
    if (perSecond == 1_000_000) {
      return length <= 3 ? micros : -1;
    } else if (perSecond == 1000) {
      return length <= 2 ? millis : -1;
    }
    return perSecond > 1 ? micros * 1000 + (fraction & PART_MASK) : length == 1 ? 0 : -1;
  }
}
