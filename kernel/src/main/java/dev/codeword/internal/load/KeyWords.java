package dev.codeword.internal.load;

import dev.codeword.internal.bytes.Bytes;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** Reads and compares keys by words, without branches. Segments have slack behind the keys. */
public final class KeyWords {
  private KeyWords() {}

  /**
   * Returns a number that orders as some bytes of a key do. From its top it has {@code bytes} key
   * bytes, padded with zeros. At {@code countShift} it has the number of bytes that the key has
   * left, or {@code bytes + 1} if it goes on. The count keeps "a" ahead of "a\0", and tells equal
   * keys from keys that are equal so far.
   */
  public static long of(
      MemorySegment segment, long offset, int bytesLeft, int bytes, int countShift) {
    long word = Long.reverseBytes(Bytes.getLong(segment, offset));
    int count = Math.min(bytesLeft, bytes + 1);
    return (word & ~(-1L >>> (Math.min(count, bytes) * Byte.SIZE))) | (long) count << countShift;
  }

  /** Returns how many bytes two keys share, given that it is from {@code from} to {@code limit}. */
  public static int shared(MemorySegment segment, long a, long b, int from, int limit) {
    for (int at = from; ; at += 16) {
      long first = Bytes.getLong(segment, a + at) ^ Bytes.getLong(segment, b + at);
      long second = Bytes.getLong(segment, a + at + 8) ^ Bytes.getLong(segment, b + at + 8);
      // One branch for both reasons to stop, so that short keys never mispredict it.
      if ((first | second | (limit - at - 17) >> 31) != 0) {
        return Math.min(at + shared(first, second), limit);
      }
    }
  }

  /** Returns how many of 16 bytes agree, from the differences of their little-endian words. */
  public static int shared(long firstDifference, long secondDifference) {
    int bits = Long.numberOfTrailingZeros(firstDifference);
    return (bits + (Long.numberOfTrailingZeros(secondDifference) & -(bits >>> 6))) >>> 3;
  }

  /** Returns what two keys share that differ within a word from {@code from}, or end there. */
  public static int sharedInWord(MemorySegment segment, long a, long b, int from, int limit) {
    long difference = Bytes.getLong(segment, a + from) ^ Bytes.getLong(segment, b + from);
    return Math.min(from + (Long.numberOfTrailingZeros(difference) >>> 3), limit);
  }

  /** Returns a key's byte, or -1 at its end. */
  public static int byteOrEnd(MemorySegment segment, long offset, int length, int at) {
    return Bytes.getByte(segment, offset + at) | (length - at - 1) >> 31;
  }

  /** Compares two keys in unsigned order. */
  public static int compare(MemorySegment segment, long a, int aLength, long b, int bLength) {
    int at = shared(segment, a, b, 0, Math.min(aLength, bLength));
    return byteOrEnd(segment, a, aLength, at) - byteOrEnd(segment, b, bLength, at);
  }

  /** Compares two unsigned numbers of two words, with no branch on which word decides. */
  public static int compare(long aHigh, long aLow, long bHigh, long bLow) {
    return 2 * Long.compareUnsigned(aHigh, bHigh) + Long.compareUnsigned(aLow, bLow);
  }

  /** Returns how many bytes two whole segments share. This is slow, and takes any kind of them. */
  public static int shared(MemorySegment a, MemorySegment b) {
    long mismatch = a.mismatch(b);
    return (int) (mismatch < 0 ? a.byteSize() : mismatch);
  }

  /** Compares two whole segments in unsigned order, as slowly. */
  public static int compare(MemorySegment a, MemorySegment b) {
    int at = shared(a, b);
    return at == a.byteSize() || at == b.byteSize()
        ? Long.compare(a.byteSize(), b.byteSize())
        : Byte.compareUnsigned(a.get(ValueLayout.JAVA_BYTE, at), b.get(ValueLayout.JAVA_BYTE, at));
  }
}
