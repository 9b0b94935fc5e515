package dev.codeword.internal.column;

import dev.codeword.internal.bytes.Bytes;
import java.lang.foreign.MemorySegment;

/** A hash of encoded columns, eight bytes at a step. All its bits are mixed. */
public final class Hash {
  /** 2^64 over the golden ratio. */
  private static final long MULTIPLIER = 0x9E37_79B9_7F4A_7C15L;

  private Hash() {}

  /** Returns the hash of some bytes; different seeds give unrelated hashes. */
  public static long of(long seed, MemorySegment segment, long offset, int length) {
    long hash = seed + length;
    for (int at = 0; at < length; at += Long.BYTES) {
      int excess = Math.max(0, at + Long.BYTES - length);
      hash = mix(hash ^ (Bytes.word(segment, offset + at) >>> (excess * Byte.SIZE)));
    }
    return mix(hash);
  }

  /** Returns a word whose highest bits differ for any numbers that lie close together. */
  public static long spread(long word) {
    return word * MULTIPLIER;
  }

  /** Returns a word of which each bit depends on all. */
  public static long mix(long value) {
    return Math.unsignedMultiplyHigh(value, MULTIPLIER) ^ (value * MULTIPLIER);
  }
}
