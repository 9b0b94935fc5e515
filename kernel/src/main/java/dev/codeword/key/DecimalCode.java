package dev.codeword.key;

import static dev.codeword.key.Words.EACH_BYTE;
import static dev.codeword.key.Words.FIRST_BYTE;

import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * A positive decimal is 0.d1 d2 ... dn times 100^e, in base-100 digits of which the first and the
 * last are not zero. So equal values have one form, whatever scale they came with.
 *
 * <pre>
 * 80      zero
 * 81      e is below -62 and follows in the IntegerCode; then the digits
 * 82..FD  e is -62..61, with 0 at C0; then the digits
 * FE      e is above 61 and follows in the IntegerCode; then the digits
 * </pre>
 *
 * A digit d is the byte 2d + 1, but the last is 2d. A negative decimal is the complement of its
 * magnitude's code.
 */
final class DecimalCode {
  static final int ZERO = 0x80;

  static final int TINY = 0x81;
  static final int EXPONENT_ZERO = 0xC0;
  static final int HUGE = 0xFE;
  private static final int MAX_HEADER_BYTES = 1 + IntegerCode.MAX_BYTES;

  /** The decimal digits of the greatest 128-bit magnitude. */
  private static final int MAX_128_BIT_PRECISION = 39;

  /** The room that writing a 128-bit value needs. */
  static final int MAX_128_BIT_BYTES = maxBytes(MAX_128_BIT_PRECISION);

  /** Below this, a header and all digits fit one word even if the scale is odd. */
  private static final long ONE_WORD_LIMIT = 10_000_000_000_000L;

  /** Up to this scale, such a value's exponent is sure to fit its header. */
  static final int ONE_WORD_SCALE = 100;

  static final long LOW_HALF = 0xFFFF_FFFFL;

  private DecimalCode() {}

  /** Returns the room that writing a value of {@code precision} decimal digits needs. */
  static int maxBytes(int precision) {
    return MAX_HEADER_BYTES + precision / 2 + 2;
  }

  /** Writes {@code unscaled / 10^scale} and returns the end. */
  static int write(byte[] out, int at, long unscaled, int scale, long flip) {
    long sign = unscaled >> 63;
    long rest = Math.abs(unscaled);
    if (rest <= 0 || rest >= ONE_WORD_LIMIT || scale < -ONE_WORD_SCALE || scale > ONE_WORD_SCALE) {
      return write(out, at, sign, unscaled, scale, flip);
    }
    rest *= (scale & 1) == 0 ? 1 : 10;
    long all =
        DecimalWords.fourDigits(rest / 100_000_000) << Integer.SIZE
            | DecimalWords.fourDigits(rest % 100_000_000);
    int leading = Words.leadingZeroBytes(all);
    int digits = Long.BYTES - leading - (Long.numberOfTrailingZeros(all) >>> 3);
    long header = (long) EXPONENT_ZERO + Long.BYTES - leading - ((scale + 1) >> 1);
    long word = 2 * (all << (leading * Byte.SIZE)) + (EACH_BYTE & Words.firstBytes(digits - 1));
    Words.set(out, at, (header << FIRST_BYTE | word >>> Byte.SIZE) ^ sign ^ flip);
    return at + 1 + digits;
  }

  /** Writes a value whose unscaled part is 128 bits of two's complement, and returns the end. */
  static int write(byte[] out, int at, long signedHigh, long signedLow, int scale, long flip) {
    if ((signedHigh | signedLow) == 0) {
      out[at] = (byte) (ZERO ^ flip);
      return at + 1;
    }
    long sign = signedHigh >> 63;
    long low = (signedLow ^ sign) - sign;
    long high = (signedHigh ^ sign) - (signedLow == 0 ? sign : 0);
    int to = at + MAX_128_BIT_BYTES;
    int from = to;
    // With an odd scale, the lowest decimal digit is the upper half of a base-100 digit.
    boolean half = (scale & 1) != 0;
    while ((high | low) != 0) {
      long divisor = half ? 10 : 100;
      long upper = Long.remainderUnsigned(high, divisor) << Integer.SIZE | low >>> Integer.SIZE;
      long lower = (upper % divisor) << Integer.SIZE | (low & LOW_HALF);
      high = Long.divideUnsigned(high, divisor);
      low = (upper / divisor) << Integer.SIZE | lower / divisor;
      out[--from] = (byte) (lower % divisor * (half ? 10 : 1));
      half = false;
    }
    return finish(out, at, from, to, scale, sign ^ flip);
  }

  /** Writes any value and returns the end. */
  static int write(byte[] out, int at, BigDecimal value, long flip) {
    BigInteger unscaled = value.unscaledValue();
    if (unscaled.bitLength() < Long.SIZE) {
      return write(out, at, unscaled.longValue(), value.scale(), flip);
    }
    String text = unscaled.abs() + ((value.scale() & 1) == 0 ? "" : "0");
    int from = at + MAX_HEADER_BYTES;
    int to = from;
    for (int i = 1 - text.length() % 2; i < text.length(); i += 2) {
      int tens = i == 0 ? 0 : text.charAt(i - 1) - '0';
      out[to++] = (byte) (10 * tens + text.charAt(i) - '0');
    }
    return finish(out, at, from, to, value.scale(), (value.signum() >> 1) ^ flip);
  }

  /** Writes the header, and moves the plain digits at {@code from} to {@code to} up to it. */
  private static int finish(byte[] out, int start, int from, int to, int scale, long flip) {
    long exponent = to - from - ((scale + 1L) >> 1);
    int header = Math.clamp(EXPONENT_ZERO + exponent, TINY, HUGE);
    out[start] = (byte) (header ^ flip);
    int at = hasExponent(header) ? IntegerCode.write(out, start + 1, exponent, flip) : start + 1;
    int last = to - 1;
    while (out[last] == 0) {
      last--;
    }
    for (int i = from; i <= last; i++) {
      out[at++] = (byte) ((2 * out[i] + (i < last ? 1 : 0)) ^ flip);
    }
    return at;
  }

  /** Returns -1 if the code that starts with {@code header} is of a negative value, else 0. */
  static long sign(int header) {
    return header < ZERO ? -1 : 0;
  }

  /** Returns where the digits start in the code, not of zero, that starts with {@code word}. */
  static int headerLength(long word) {
    long positive = word ^ sign((int) (word >>> FIRST_BYTE));
    return hasExponent((int) (positive >>> FIRST_BYTE))
        ? 1 + IntegerCode.length((int) (positive >>> (FIRST_BYTE - Byte.SIZE)) & 0xFF)
        : 1;
  }

  static BigDecimal read(Field field) {
    if (field.byteAt(0) == ZERO) {
      return BigDecimal.ZERO;
    }
    long scale = digitScale(field);
    BigInteger unscaled = digits(field, headerLength(field.word(0)), field.length);
    if (endsInZero(field)) {
      unscaled = unscaled.divide(BigInteger.TEN);
      scale--;
    }
    // Whole numbers of ordinary size read as 100, not as 1E+2.
    long leastScale = scale >= -MAX_128_BIT_PRECISION ? 0 : Integer.MIN_VALUE;
    if (scale > Integer.MAX_VALUE || leastScale - scale > Short.MAX_VALUE) {
      throw field.column.refuse("holds a value of scale " + scale + ", which no BigDecimal has");
    }
    if (scale < leastScale) {
      unscaled = unscaled.multiply(BigInteger.TEN.pow((int) (leastScale - scale)));
      scale = leastScale;
    }
    return new BigDecimal(sign(field.byteAt(0)) < 0 ? unscaled.negate() : unscaled, (int) scale);
  }

  /** Returns the number of decimal places that a field's value needs. */
  static int readScale(Field field) {
    return field.byteAt(0) == ZERO
        ? 0
        : Math.clamp(digitScale(field) - (endsInZero(field) ? 1 : 0), 0, Integer.MAX_VALUE);
  }

  /** Returns a field's value times 10^scale, which must be whole and fit a long. */
  static long readUnscaled(Field field, int scale) {
    long word = field.word(0);
    boolean usual = scale >= 0 && scale <= ONE_WORD_SCALE && scale % 2 == 0;
    if (usual && DecimalWords.isShort(word, scale / 2) && DecimalWords.isShortest(word)) {
      long digits = DecimalWords.digitsIn(word, scale / 2);
      if (DecimalWords.excessIn(digits) == 0) {
        return DecimalWords.valueOf(DecimalWords.foursOf(DecimalWords.pairsOf(digits)));
      }
    }
    return readAnyUnscaled(field, scale);
  }

  private static long readAnyUnscaled(Field field, int scale) {
    if (field.byteAt(0) == ZERO) {
      return 0;
    }
    long zeros = scale - digitScale(field);
    // Adding digits with the value's sign reaches the least long too.
    long signum = sign(field.byteAt(0)) | 1;
    long value = 0;
    int last = field.length - 1;
    boolean half = endsInZero(field);
    try {
      for (int at = headerLength(field.word(0)); at <= last; at++) {
        int drop = half && at == last ? 10 : 1;
        value =
            Math.addExact(Math.multiplyExact(value, 100 / drop), signum * digit(field, at) / drop);
      }
      for (zeros += half ? 1 : 0; zeros > 0; zeros--) {
        value = Math.multiplyExact(value, 10);
      }
    } catch (ArithmeticException e) {
      throw noLong(field, scale);
    }
    if (zeros < 0) {
      throw noLong(field, scale);
    }
    return value;
  }

  private static IllegalArgumentException noLong(Field field, int scale) {
    return field.column.refuse(
        "holds " + read(field) + ", which is no long at scale " + scale + "; use getDecimal");
  }

  /** Checks all but the inner digits, and returns the scale of the digits taken as one integer. */
  private static long digitScale(Field field) {
    long sign = sign(field.byteAt(0));
    int header = (int) (field.byteAt(0) ^ sign) & 0xFF;
    long exponent = hasExponent(header) ? IntegerCode.read(field, 1, sign) : header - EXPONENT_ZERO;
    int first = headerLength(field.word(0));
    if (exponent != (int) exponent
        || header != Math.clamp(EXPONENT_ZERO + exponent, TINY, HUGE)
        || digit(field, first) == 0
        || digit(field, field.length - 1) == 0) {
      throw field.malformed("a decimal is not in its shortest form");
    }
    return 2 * (field.length - first - exponent);
  }

  /** Halves the digits, since adding them one by one would take quadratic time. */
  private static BigInteger digits(Field field, int from, int to) {
    if (to - from > 9) {
      int middle = (from + to) >>> 1;
      BigInteger weight = BigInteger.valueOf(100).pow(to - middle);
      return digits(field, from, middle).multiply(weight).add(digits(field, middle, to));
    }
    long value = 0;
    for (int at = from; at < to; at++) {
      value = value * 100 + digit(field, at);
    }
    return BigInteger.valueOf(value);
  }

  private static int digit(Field field, int at) {
    int digit = ((int) (field.byteAt(at) ^ sign(field.byteAt(0))) & 0xFF) >> 1;
    if (digit > 99) {
      throw field.malformed("a decimal has the base-100 digit " + digit);
    }
    return digit;
  }

  private static boolean endsInZero(Field field) {
    return digit(field, field.length - 1) % 10 == 0;
  }

  private static boolean hasExponent(int header) {
    return header == TINY || header == HUGE;
  }
}
