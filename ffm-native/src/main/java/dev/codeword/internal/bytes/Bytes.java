package dev.codeword.internal.bytes;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Reads, compares and copies bytes a word at a time. The JDK's bulk operations take nanoseconds to
 * start, which is all the time there is for a short key.
 *
 * <p>Every access is bounds-checked by its segment.
 */
public final class Bytes {
  /** The room that {@link #copy} needs behind its target, and may overwrite. */
  public static final int SLACK = 32;

  /** From this length on, the JDK's vectorized loops repay their start-up. */
  public static final int BULK_BYTES = 72;

  /** The size of a cache line. */
  public static final int LINE_BYTES = 64;

  private static final VarHandle BYTE = ValueLayout.JAVA_BYTE.varHandle();
  private static final VarHandle CHAR =
      ValueLayout.JAVA_CHAR_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN).varHandle();
  private static final VarHandle INT =
      ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN).varHandle();
  private static final VarHandle LONG =
      ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN).varHandle();
  private static final VarHandle ARRAY_LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Bytes() {}

  /** Returns the little-endian word at any offset. */
  public static long getLong(MemorySegment segment, long offset) {
    return (long) LONG.get(segment, offset);
  }

  /** Writes a little-endian word at any offset. */
  public static void setLong(MemorySegment segment, long offset, long value) {
    LONG.set(segment, offset, value);
  }

  /** Returns the little-endian 32 bits at any offset. */
  public static int getInt(MemorySegment segment, long offset) {
    return (int) INT.get(segment, offset);
  }

  /** Writes 32 little-endian bits at any offset. */
  public static void setInt(MemorySegment segment, long offset, int value) {
    INT.set(segment, offset, value);
  }

  /** Returns the unsigned little-endian 16 bits at any offset. */
  public static int getShort(MemorySegment segment, long offset) {
    return (char) CHAR.get(segment, offset);
  }

  /** Writes the low 16 bits of a value at any offset. */
  public static void setShort(MemorySegment segment, long offset, int value) {
    CHAR.set(segment, offset, (char) value);
  }

  /** Writes the low 8 bits of a value. */
  public static void setByte(MemorySegment segment, long offset, int value) {
    BYTE.set(segment, offset, (byte) value);
  }

  /** Returns the unsigned byte at {@code offset}. */
  public static int getByte(MemorySegment segment, long offset) {
    return (byte) BYTE.get(segment, offset) & 0xFF;
  }

  /** Returns eight bytes, the first one highest, with zeros for any past the segment's end. */
  public static long word(MemorySegment segment, long offset) {
    return offset <= segment.byteSize() - Long.BYTES
        ? Long.reverseBytes(getLong(segment, offset))
        : lastWord(segment, offset);
  }

  /** Returns the same bytes as a little-endian word. */
  public static long getLongOrLess(MemorySegment segment, long offset) {
    return offset <= segment.byteSize() - Long.BYTES
        ? getLong(segment, offset)
        : Long.reverseBytes(lastWord(segment, offset));
  }

  private static long lastWord(MemorySegment segment, long offset) {
    long word = 0;
    for (long at = offset; at < offset + Long.BYTES; at++) {
      word = word << Byte.SIZE | (at < segment.byteSize() ? getByte(segment, at) : 0);
    }
    return word;
  }

  /**
   * Returns the first position from {@code from} on at which two keys differ, or {@code limit} if
   * they agree up to there.
   */
  public static int mismatch(
      MemorySegment a, long aOffset, MemorySegment b, long bOffset, int from, int limit) {
    long reach = Math.max(from, limit) + (long) Long.BYTES;
    if (aOffset > a.byteSize() - reach || bOffset > b.byteSize() - reach) {
      return mismatchNearEnd(a, aOffset, b, bOffset, from, limit);
    }
    int at = from;
    long difference;
    while ((difference = getLong(a, aOffset + at) ^ getLong(b, bOffset + at)) == 0
        && at < limit - Long.BYTES) {
      at += Long.BYTES;
    }
    return Math.min(at + (Long.numberOfTrailingZeros(difference) >>> 3), limit);
  }

  /** The same loop with guarded loads, which would slow every other comparison down. */
  private static int mismatchNearEnd(
      MemorySegment a, long aOffset, MemorySegment b, long bOffset, int from, int limit) {
    int at = from;
    long difference;
    while ((difference = word(a, aOffset + at) ^ word(b, bOffset + at)) == 0
        && at < limit - Long.BYTES) {
      at += Long.BYTES;
    }
    return Math.min(at + (Long.numberOfLeadingZeros(difference) >>> 3), limit);
  }

  /**
   * Loads a byte of each cache line of a stretch, with all misses under way at once. Java has no
   * other way to prefetch. Store the result, or the JIT drops the loads.
   */
  public static int touch(MemorySegment segment, long from, long to) {
    int sum = 0;
    for (long at = from; at < to; at += LINE_BYTES) {
      sum += getByte(segment, at);
    }
    return sum;
  }

  /** Returns the length of the prefix that two keys share. */
  public static int shared(
      MemorySegment a, long aOffset, int aLength, MemorySegment b, long bOffset, int bLength) {
    return mismatch(a, aOffset, b, bOffset, 0, Math.min(aLength, bLength));
  }

  /** Returns the unsigned byte at {@code at} of a key, or -1 at its end, which sorts first. */
  public static int byteOrEnd(MemorySegment segment, long offset, int length, int at) {
    return at < length ? getByte(segment, offset + at) : -1;
  }

  /** Compares two keys in unsigned order, as a {@link java.util.Comparator} does. */
  public static int compare(
      MemorySegment a, long aOffset, int aLength, MemorySegment b, long bOffset, int bLength) {
    int at = shared(a, aOffset, aLength, b, bOffset, bLength);
    return byteOrEnd(a, aOffset, aLength, at) - byteOrEnd(b, bOffset, bLength, at);
  }

  /**
   * Copies {@code length} bytes, and up to {@link #SLACK} more that mean nothing: copying a fixed
   * amount spares short rows a branch that cannot be predicted. Within one segment, the source must
   * end at or before the target's start.
   */
  public static void copy(
      MemorySegment from, long fromOffset, MemorySegment to, long toOffset, int length) {
    if (length > BULK_BYTES || fromOffset > from.byteSize() - length - SLACK) {
      MemorySegment.copy(from, fromOffset, to, toOffset, length);
      return;
    }
    long at = 0;
    do {
      setLong(to, toOffset + at, getLong(from, fromOffset + at));
      setLong(to, toOffset + at + 8, getLong(from, fromOffset + at + 8));
      setLong(to, toOffset + at + 16, getLong(from, fromOffset + at + 16));
      at += 24;
    } while (at < length);
  }

  /** Copies from an array, with the same liberty behind the target as the copy between segments. */
  public static void copy(
      byte[] from, int fromOffset, MemorySegment to, long toOffset, int length) {
    if (length > BULK_BYTES || from.length < Long.BYTES) {
      MemorySegment.copy(from, fromOffset, to, ValueLayout.JAVA_BYTE, toOffset, length);
    } else if (fromOffset > from.length - length - SLACK) {
      copyNearEnd(from, fromOffset, to, toOffset, length);
    } else {
      copyWords(from, fromOffset, to, toOffset, length);
    }
  }

  /** Copies from an array that has slack too, three words at a step. */
  public static void copyWords(
      byte[] from, int fromOffset, MemorySegment to, long toOffset, int length) {
    int at = 0;
    do {
      setLong(to, toOffset + at, wordAt(from, fromOffset + at));
      setLong(to, toOffset + at + 8, wordAt(from, fromOffset + at + 8));
      setLong(to, toOffset + at + 16, wordAt(from, fromOffset + at + 16));
      at += 24;
    } while (at < length);
  }

  /** Returns the little-endian word at {@code offset}, all of which is in the array. */
  public static long wordAt(byte[] array, int offset) {
    return (long) ARRAY_LONG.get(array, offset);
  }

  public static void setWordAt(byte[] array, int offset, long word) {
    ARRAY_LONG.set(array, offset, word);
  }

  private static void copyNearEnd(
      byte[] from, int fromOffset, MemorySegment to, long toOffset, int length) {
    int at = 0;
    do {
      setLong(to, toOffset + at, getLong(from, fromOffset + at));
      setLong(to, toOffset + at + 8, getLong(from, fromOffset + at + 8));
      setLong(to, toOffset + at + 16, getLong(from, fromOffset + at + 16));
      at += 24;
    } while (at < length);
  }

  /** Copies to an array, with the same liberty behind the target. */
  public static void copy(
      MemorySegment from, long fromOffset, byte[] to, int toOffset, int length) {
    if (length > BULK_BYTES || fromOffset > from.byteSize() - length - SLACK) {
      MemorySegment.copy(from, ValueLayout.JAVA_BYTE, fromOffset, to, toOffset, length);
    } else {
      copyWords(from, fromOffset, to, toOffset, length);
    }
  }

  /** Copies from a segment that has slack too, three words at a step. */
  public static void copyWords(
      MemorySegment from, long fromOffset, byte[] to, int toOffset, int length) {
    int at = 0;
    do {
      ARRAY_LONG.set(to, toOffset + at, getLong(from, fromOffset + at));
      ARRAY_LONG.set(to, toOffset + at + 8, getLong(from, fromOffset + at + 8));
      ARRAY_LONG.set(to, toOffset + at + 16, getLong(from, fromOffset + at + 16));
      at += 24;
    } while (at < length);
  }

  /** Copies between different arrays. Both have three words to spare behind the bytes. */
  public static void copy(byte[] from, int fromOffset, byte[] to, int toOffset, int length) {
    if (length > 3 * Long.BYTES) {
      System.arraycopy(from, fromOffset, to, toOffset, length);
    } else {
      ARRAY_LONG.set(to, toOffset, (long) ARRAY_LONG.get(from, fromOffset));
      ARRAY_LONG.set(to, toOffset + 8, (long) ARRAY_LONG.get(from, fromOffset + 8));
      ARRAY_LONG.set(to, toOffset + 16, (long) ARRAY_LONG.get(from, fromOffset + 16));
    }
  }

  /** Returns the little-endian word at {@code offset}, junk in the bytes past the array's end. */
  public static long getLong(byte[] array, int offset) {
    int start = Math.min(offset, array.length - Long.BYTES);
    return (long) ARRAY_LONG.get(array, start) >>> ((offset - start) * Byte.SIZE);
  }
}
